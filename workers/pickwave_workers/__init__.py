"""The solvers and the farm worker that runs them. Internal: import `pickwave` instead."""
