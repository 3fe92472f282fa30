"""Plans long-haul truckload dispatch."""

__version__ = "0.1.0"
