"""The public classes: thin faces that hand on to the layers below."""
