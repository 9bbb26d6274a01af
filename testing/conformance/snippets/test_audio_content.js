return { type: "audio", mimeType: "audio/wav", data: btoa("a sound") };
