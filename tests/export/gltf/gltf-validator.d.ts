// The package ships no types. These are the parts that check.js uses.
declare module "gltf-validator" {
  interface Message {
    code: string;
    message: string;
    pointer?: string;
    /** 0 is an error, 1 a warning, 2 information and 3 a hint. */
    severity: number;
  }
  export function validateBytes(
    data: Uint8Array,
    options: { maxIssues: number },
  ): Promise<{ issues: { messages: Message[] } }>;
}
