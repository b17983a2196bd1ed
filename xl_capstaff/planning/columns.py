"""The columns of a plan, declared once for the terminal, JSON, cells, the workbook and the report.

A new one goes last in `RESULTS`, since formulas count on that order. Its values are the attribute of
`QueuePlan` that has its key.
"""

from xl_capstaff.base.tables import Column, Kind

QUEUE = Column("queue", "Queue", Kind.TEXT, width=18, optional=True)
DATE = Column("date", "Date", Kind.DATE, width=17)
ROW = Column("row", "Row", Kind.COUNT)
TARGET = Column("target", "Target", Kind.AMOUNT, width=10, total="Target")
FLOOR = Column("floor", "Floor", Kind.AMOUNT, "The least output that the contract accepts for the day.", 10)
CAP = Column("cap", "Cap", Kind.AMOUNT, "The most output that the client pays for.", 10)
AGENTS = Column(
    "agents", "Agents", Kind.COUNT,
    "How many agents must be at work, by the model and the objective in Settings.",
    width=9, total="Agent-days",
)  # fmt: skip
CHANCE = Column(
    "chance", "Chance", Kind.SHARE,
    "The chance that those agents can reach the floor. It allows for doubt about the estimate.",
    width=9,
)  # fmt: skip
ROBUST_AGENTS = Column(
    "robust_agents", "Robust agents", Kind.COUNT,
    "A second opinion on a model that you chose by name. Hidden under auto, which has taken it into account.",
    width=9, total="Robust agent-days",
)  # fmt: skip
ROSTERED = Column(
    "rostered", "Rostered", Kind.COUNT,
    "How many to put on the roster, so that Agents are left after shrinkage.",
    width=10, total="Rostered days",
)  # fmt: skip
COST = Column(
    "cost", "Cost", Kind.MONEY,
    "Agents times the agent cost, once Settings has one.",
    width=13, total="Cost", optional=True,
)  # fmt: skip
PROFIT = Column(
    "profit", "Expected profit", Kind.MONEY,
    "Revenue less penalties and cost, on average, once Settings has all three prices.",
    width=13, total="Expected profit", optional=True,
)  # fmt: skip
AVAILABLE = Column(
    "available", "Available", Kind.COUNT,
    "The people on the roster that day, before shrinkage, where you type them beside the targets.",
    width=10, optional=True,
)  # fmt: skip
GAP = Column(
    "gap", "Gap", Kind.COUNT, "Available less Rostered. Below 0, the day is short.", width=7, optional=True
)
AVAILABLE_CHANCE = Column(
    "available_chance", "Available chance", Kind.SHARE,
    "The chance that the people available can reach the floor.",
    width=10, optional=True,
)  # fmt: skip
SAFE_TARGET = Column(
    "safe_target", "Safe target", Kind.AMOUNT,
    "The largest target that the people available meet at the service level: the one to take to the client.",
    width=12, optional=True,
)  # fmt: skip
COVER = Column(
    "cover", "Cover", Kind.TEXT, "Whether the people available are enough.", width=15, optional=True
)
NOTE = Column(
    "note",
    "Note",
    Kind.TEXT,
    "What you put down for the day on the Decisions tab.",
    40,
    optional=True,
)
PLAIN_AVERAGE = Column(
    "plain_average", "Agents on the plain average", Kind.COUNT, total="Agent-days on the plain average"
)

TEAM = (AVAILABLE, GAP, AVAILABLE_CHANCE, SAFE_TARGET, COVER)
RESULTS = (AGENTS, CHANCE, ROBUST_AGENTS, ROSTERED, COST, PROFIT, *TEAM, NOTE)
# As a sheet has them.
COLUMNS = (DATE, QUEUE, TARGET, FLOOR, CAP, *RESULTS)
