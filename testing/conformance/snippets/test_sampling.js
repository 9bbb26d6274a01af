const messages = [{ role: "user", content: { type: "text", text: args.prompt ?? "Say something" } }];
return fixture.ask({ method: "sampling/createMessage", params: { messages, maxTokens: 100 } });
