"""From the people needed on each day to a rota: pure counting, which knows nothing of targets or dates."""
