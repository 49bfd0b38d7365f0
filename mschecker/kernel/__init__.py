"""The compiled checker. It makes the reference's checks in the reference's order, and only faster."""
