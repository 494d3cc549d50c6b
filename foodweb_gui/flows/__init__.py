"""The flow model (NEATS): its equilibrium, the path to it, and what they mean."""
