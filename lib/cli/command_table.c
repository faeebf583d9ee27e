/* What --help and the man pages say of each command. */
#include "cli/command.h"

#include <string.h>

/* clang-format off */
const Command command_table[] = {
    {"md2conv", NULL, IN_CONVERTERS, run_converter,
     "IN.md2 -o OUT.mbj [options]",
     "convert a Quake II model to MBJ",
     "Converts a Quake II MD2 model and its skin to an MBJ file. The result is played through the "
     "runtime and checked against the tolerance before it is written. An output that ends in .h "
     "is a C array of the file.",
     {{"knight.md2 --compact -o knight.mbj", "Convert to a small file."},
      {"tris.md2 --weapon weapon.md2 --skin red.pcx --skin blue.pcx -o player.mbj",
       "Add a weapon, and two skins to choose from."},
      {"knight.md2 --only-clips stand,run --lods 50%,25% -o knight.mbj",
       "Keep two clips, and add two levels of detail."},
      {"knight.md2 --compact --budget 32K -o knight.mbj",
       "Make the best model that fits in 32 KB."}}},

    {"ms3dconv", NULL, IN_CONVERTERS, run_converter,
     "IN.ms3d|IN.txt -o OUT.mbj [options]",
     "convert a MilkShape 3D model to MBJ",
     "Converts a binary or ASCII MilkShape 3D model, its skeleton and its textures to an MBJ file. "
     "The result is played through the runtime and checked against the tolerance before it is "
     "written. An output that ends in .h is a C array of the file.",
     {{"dwarf.ms3d --compact --clips dwarf.txt -o dwarf.mbj",
       "Convert to a small file, with clips named by a list."},
      {"dwarf.ms3d --max-influences 2 --max-joints 24 -o dwarf.mbj",
       "Fit a small GPU's vertex shader."},
      {"dances.ms3d --animations-only -o dances.mbj", "Write clips to play on other models."}}},

    {"trextract", NULL, IN_CONVERTERS, run_converter,
     "LEVEL -o OUT.mbj [options]",
     "convert a Tomb Raider 1-5 level to MBJ",
     "Converts a PC level of Tomb Raider 1 to 5 to an MBJ file, with its rooms, portals, objects, "
     "animations, state machine, textures and sounds. The game is told from the bytes. An output "
     "that ends in .h is a C array of the file.",
     {{"LEVEL1.PHD --compact -o level1.mbj", "Convert the whole level to a small file."},
      {"WALL.TR2 --list", "Show its rooms, statics and objects."},
      {"WALL.TR2 --object 0 -o lara.mbj", "Extract one object, with just its textures."},
      {"WALL.TR2 --sfx MAIN.SFX --textures atlases --sounds samples",
       "Write PNG and WAV files."}}},

    {"mbjtool", NULL, IN_MBJTOOL, NULL,
     "COMMAND [arguments]",
     "inspect, draw, export and build MBJ files",
     "Inspects, draws and exports MBJ files, and converts many assets at once. Each command has "
     "its own --help.",
     {{"info knight.mbj", "Show what a file holds."},
      {"convert models --compact -o assets", "Convert a folder."}}},

    {"mbjtool", "info", IN_INFO, run_info,
     "FILE [--json]",
     "show what an MBJ file holds",
     "Shows an MBJ file's sizes, models, levels of detail, clips, parts, skins, joints and "
     "textures.",
     {{"knight.mbj", "Print tables."}, {"knight.mbj --json", "Print the same for a script."}}},

    {"mbjtool", "pose", IN_POSE, run_pose,
     "FILE -o OUT.obj [options]",
     "write one pose as the runtime delivers it",
     "Writes one model's triangles as OBJ, straight from the runtime's output. Without --model it "
     "takes the first, and without --clip the rest pose.",
     {{"knight.mbj --clip run --frame 2.5 -o run.obj", "Pose between two frames."},
      {"dwarf.mbj --animations dances.mbj --clip all --frame 10 -o dance.obj",
       "Play another file's clip."}}},

    {"mbjtool", "verify", IN_VERIFY, run_verify,
     "FILE...",
     "check MBJ files by playing all of them",
     "Compares each file's checksum, loads every model, plays every frame of every clip at every "
     "level of detail, and unpacks every texture.",
     {{"assets/*.mbj", "Check a build's output."}}},

    {"mbjtool", "render", IN_RENDER, run_render,
     "FILE -o OUT.png [options]",
     "draw a pose, a contact sheet or a level",
     "Draws an MBJ file from the runtime's output, with its textures as they were stored. A level "
     "is drawn from above, unless a room or a model is named.",
     {{"knight.mbj --clip run --frame 3 -o run.png", "Draw one pose."},
      {"dwarf.mbj --sheet --skeleton -o clips.png", "Draw every clip, with the joints."},
      {"knight.mbj --lods --clip run -o lods.png", "Compare the levels of detail."},
      {"level1.mbj --room 3 --size 960x540 -o room.png", "Look around inside a level."}}},

    {"mbjtool", "export", IN_EXPORT, run_export,
     "FILE -o OUT.glb|.obj|.m3g|.h|.html [options]",
     "export to glTF, OBJ, M3G, a C array or a web page",
     "Exports an MBJ file or any source file, in the format that the output's extension names: "
     "binary glTF, a pose as OBJ with its MTL and PNG files, JSR-184, a C array of the MBJ "
     "file, or a web page that plays it. Options for content, reduction and textures apply to "
     "source files only. For an array or a page with more options, convert the source first. "
     "With --sounds it writes a level's samples as a game hears them.",
     {{"knight.md2 -o knight.glb", "Export a source file with all its clips."},
      {"knight.mbj --clip run --frame 2 -o run.obj", "Export one pose with its texture."},
      {"knight.mbj -o knight.h", "Embed a file in a program."},
      {"knight.md2 --compact -o knight.html", "Make a page that plays on a phone."},
      {"level1.mbj --sounds samples", "Decode a level's sounds to WAV files."}}},

    {"mbjtool", "convert", IN_CONVERT, run_convert,
     "FILE|DIR... -o DIR [options]",
     "convert files and folders of any format",
     "Converts glTF, MD2, MilkShape, OBJ and Tomb Raider files, told apart by their bytes, and keeps the "
     "folder structure. Only what has changed is converted again, and one bad file does not stop "
     "the others. Each option goes to the files that it applies to. With one file, and an output "
     "that ends in .mbj or .h, it works as the converters do.",
     {{"models --compact -o assets", "Convert every model below a folder."},
      {"models --compact --budget 64K -o assets --report assets.html",
       "Fit each in 64 KB, and show them."},
      {"crate.obj -o crate.mbj", "Convert one file."},
      {"crate.obj --list", "Show what a source file holds."}}},

    {"mbjtool", "build", IN_BUILD, run_build,
     "MANIFEST.json [options]",
     "convert the assets that a manifest lists",
     "Works as convert does, from a JSON manifest such as {\"output\": \"assets\", \"defaults\": "
     "{\"mipmaps\": true}, \"assets\": [\"props/**/*.obj\", {\"input\": \"knight.md2\", "
     "\"budget\": \"48K\"}]}. The keys are the options of convert that shape a file, and paths "
     "count from the manifest's folder. -o replaces its output folder.",
     {{"assets.json", "Bring the outputs up to date."},
      {"assets.json -o build/assets --depfile build/assets.d", "Do so from Make or Ninja."}}},
};
/* clang-format on */

const size_t command_count = COUNT_OF(command_table);

const Command *command_find(const char *program, const char *subcommand) {
    for (const Command *command = command_table; command < command_table + command_count;
         command++) {
        bool is_named = subcommand && command->subcommand
                            ? strcmp(command->subcommand, subcommand) == 0
                            : command->subcommand == subcommand;
        if (is_named && strcmp(command->program, program) == 0) {
            return command;
        }
    }
    return NULL;
}

const InputFormat *command_format(const Command *command) {
    return format_of_tool(command->program);
}

unsigned command_capabilities(const Command *command) {
    const InputFormat *format = command_format(command);
    return format ? format->capabilities : EVERY_CAPABILITY;
}

const char *command_title(Arena *arena, const Command *command) {
    return command->subcommand ? arena_printf(arena, "%s %s", command->program, command->subcommand)
                               : command->program;
}
