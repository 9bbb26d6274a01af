// @name: read-version
// @description: Read one short file
return (await filesystem.read_text_file({ path: "VERSION" })).content.trim();
