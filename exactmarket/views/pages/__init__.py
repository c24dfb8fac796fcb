"""What a report says about each kind of certificate. Pages hold text and numbers, never markup."""
