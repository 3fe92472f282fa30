"""Plans long-haul truckload dispatch."""
