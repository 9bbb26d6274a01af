const requestedSchema = { type: "object", properties: { name: { type: "string" } } };
return fixture.ask({ method: "elicitation/create", params: { message: args.message ?? "Who are you?", requestedSchema } });
