"""The public distributions. Each maps its paper's parameters onto a kernel."""
