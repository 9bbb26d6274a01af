// The shape of a file of recipes, for the type check. docs/undo.md explains it.

// biome-ignore lint/suspicious/noExplicitAny: what tools take and give is known only to their recipes
export type Data = any;

/** A server's tools by name. */
export type Server = Record<string, (args: object) => Promise<Data>>;

export interface Call {
  tool: string;
  args: Data;
}

export interface Write {
  args: Data;
  result: Data;
  /** What the recipe's `before` gave. */
  before: Data;
}

export interface Recipe {
  before?(server: Server, args: Data): Promise<unknown>;
  /** `sent` is how many of the reversing calls an earlier undo has made. */
  unchanged?(server: Server, write: Write & { sent: number }): Promise<boolean>;
  reverse(write: Write): Call[];
  /** What a person is shown before the write is sent: the value that is there, and the one that would be. */
  change?(write: Omit<Write, "result">): { before: unknown; after: unknown } | null;
}

/** Answers reads as the server would after the calls that were held back. That list grows as the preview goes on. */
export type Preview = (server: Server, held: Call[]) => Server;

export type Recipes = Record<string, Recipe | Preview>;
