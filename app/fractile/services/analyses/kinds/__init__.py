"""The analyses. A module placed here is found, routed and stored without further wiring."""
