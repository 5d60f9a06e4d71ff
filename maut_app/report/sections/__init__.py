"""One module for each section of the report. None of them asks which model the study has."""
