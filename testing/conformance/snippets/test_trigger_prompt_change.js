return fixture.addPrompt();
