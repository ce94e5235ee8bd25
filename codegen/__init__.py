"""The registry in, files out: a printer and templates for each target."""
