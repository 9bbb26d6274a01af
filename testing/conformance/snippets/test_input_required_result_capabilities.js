return snippets.test_sampling();
