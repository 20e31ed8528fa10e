"""Annealing on exact route lengths, and recombining the trolleys that it meets."""
