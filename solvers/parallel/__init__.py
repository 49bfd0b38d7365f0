"""One search on several cores: split into subtrees, or raced."""
