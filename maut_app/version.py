"""The product's name and version."""

PRODUCT = "MAUT Workbench"
VERSION = "0.1.0"
