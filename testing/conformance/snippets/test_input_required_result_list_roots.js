return fixture.ask({ method: "roots/list", params: {} });
