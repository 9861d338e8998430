"""The scales of a questionnaire: their items, their scores and their reliability."""
