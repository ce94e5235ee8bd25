"""The content of each document that dosebook writes, in the one document model."""
