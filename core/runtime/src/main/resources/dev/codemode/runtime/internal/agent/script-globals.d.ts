// What invoke.js uses of a script's globals, for the type check.
type Members = Record<string, (parameters: object) => Promise<unknown>>;
declare const tools: Record<string, Members>;
declare const snippets: Members;
declare function listServers(): string[];
