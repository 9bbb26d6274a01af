return { type: "image", mimeType: "image/png", data: btoa("a picture") };
