return snippets.test_elicitation();
