"""The population model (Lotka-Volterra): simulation, steady states, harvest and fitting."""
