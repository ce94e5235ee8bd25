"""Health investigation levels: NEPM Schedule B7, Appendix B."""
