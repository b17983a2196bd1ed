"""Warnings about a history, whichever model is fitted to it."""
