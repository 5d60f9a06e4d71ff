"""The product's name and version."""

PRODUCT = "MAUT Workbench"  # untranslated
VERSION = "0.1.0"
