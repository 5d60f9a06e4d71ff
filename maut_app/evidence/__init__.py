"""Reading users' tables, and estimating from them."""
