/* All that a program's main() calls. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

/* Runs "md2conv", "ms3dconv", "trextract" or "mbjtool", and returns its exit status. */
int program_main(const char *program, int argc, char **argv);

/* Writes a man page for each program into a folder, and returns an exit status. */
int program_write_man_pages(const char *folder);

#endif
