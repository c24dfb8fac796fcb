"""The paper's finite-time descending-price algorithm, repaired. It uses no float."""
