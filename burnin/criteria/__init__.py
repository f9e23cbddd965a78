"""One module for each paper's criterion, and the plan that solving one gives."""
