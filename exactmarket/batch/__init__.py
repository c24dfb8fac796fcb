"""Many markets or certificates at once, on any executor."""

from exactmarket.batch.many import solve_many, verify_many
from exactmarket.batch.outcome import Outcome

__all__ = ["Outcome", "solve_many", "verify_many"]
