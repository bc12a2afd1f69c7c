"""Tables to a Problem, one input sheet after another."""
