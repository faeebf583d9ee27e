declare module "gltfpack" {
  export function pack(
    args: string[],
    files: { read(path: string): Uint8Array; write(path: string, data: Uint8Array): void },
  ): Promise<string>;
}
