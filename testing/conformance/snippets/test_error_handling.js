throw new Error("This always fails");
