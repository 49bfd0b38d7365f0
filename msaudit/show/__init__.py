"""`ms-show`: explains a certificate to a person."""
