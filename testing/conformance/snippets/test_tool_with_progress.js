return fixture.progress();
