"""Branch, price and cut: the shortest plan with its proof, or a bound on what is left to gain."""
