return [await snippets.test_elicitation(), await snippets.test_elicitation({ message: "And now?" })];
