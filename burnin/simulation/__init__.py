"""Monte Carlo of the physical process behind each criterion."""
