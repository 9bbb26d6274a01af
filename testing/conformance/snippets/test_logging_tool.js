console.log("This stays in the reply");
