"""What the arguments of the public staffing functions mean."""

from xl_capstaff.base.keywords import Keyword

ARGUMENTS = {
    "agents": Keyword("A number of agents, or one for each target."),
    "targets": Keyword("The client's target for a day, or several. 0 is a closed day."),
    "mu": Keyword("What one agent can handle a day, on average. Unlike in a plan, it is taken as exact."),
    "sigma": Keyword("The standard deviation of one agent's day."),
    "service_level": Keyword("The chance wanted that capacity reaches the floor: alpha in the paper."),
    "shrinkage": Keyword("The share of rostered time that is lost."),
    "contract": Keyword("The floor and the cap, as a `Contract`."),
    "revenue": Keyword("What the client pays for each item, up to the cap: r."),
    "penalty": Keyword("What each item short of the floor costs: p."),
    "agent_cost": Keyword("What one working agent costs a day: S."),
}
