"""What every layer shares: attributes, alternatives, distributions, units and errors."""
