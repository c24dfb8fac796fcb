"""The least equilibrium prices, or proof that there are none. It uses no float."""
