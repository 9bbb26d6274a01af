// What the gateway's own scripts use of a script's globals, for the type check.
type Members = Record<string, (parameters: object) => Promise<unknown>>;
declare const tools: Record<string, Members>;
declare const snippets: Members;
declare function listServers(): string[];
declare function structuredClone<T>(value: T): T;
declare class TextEncoder {
  encode(text: string): Uint8Array;
}
