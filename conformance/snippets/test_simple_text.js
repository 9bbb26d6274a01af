return "A simple text";
