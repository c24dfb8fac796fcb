"""The methods that find an equilibrium, and the result that they give."""
