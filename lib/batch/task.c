/* An output is current if it still has the bytes that were written, and either check holds:
 *   - The options and paths are the same, and so is every file and folder that was read.
 *   - Reading the source again finds files of the same names and content. This costs more, and
 *     serves when a folder has gained an unrelated file, or the tree has moved.
 * Each output has a record of its own, written with it, so an interrupted run loses nothing. */
#include "batch/task.h"

#include "base/outputs.h"
#include "base/path.h"
#include "batch/build_id.h"
#include "batch/folders.h"
#include "report/names.h"
#include "report/picture.h"
#include "report/report.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    TaskRun *run;
    const char *output;
    const char *path;       /* of the record */
    const char *call;       /* a hash of the options, with their paths */
    const char *content;    /* a hash of the options and of what was read, without any folders */
    const cJSON *stored;    /* NULL unless there is one, and the outputs are as it says */
    Bytes written;          /* the output */
    const char *names_path; /* or NULL */
    Bytes names;
} Record;

static const char *hash_text(Arena *arena, uint64_t hash) {
    return arena_printf(arena, "%016llx", (unsigned long long)hash);
}

static const char *hash_of(Arena *arena, Bytes bytes) {
    return hash_text(arena, hash_bytes(bytes.data, bytes.size));
}

static void put_field(Buffer *key, const char *text) {
    buffer_put(key, text, strlen(text) + 1);
}

/* A missing texture folder is only a warning, so its arrival must count as a change. */
static void put_path(Buffer *key, const char *path, bool is_whole) {
    put_field(key, is_whole ? path : path_name(path));
    buffer_u8(key, is_whole && access(path, F_OK) == 0);
}

static Buffer options_key(Arena *arena, const Task *task, const Settings *settings,
                          bool has_whole_paths) {
    Buffer key = {.arena = arena};
    put_field(&key, build_id);
    put_path(&key, task->input, has_whole_paths);
    for (size_t i = 0; i < task->trees.count && has_whole_paths; i++) {
        put_field(&key, task->trees.folders[i]);
    }
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const Option *option = &option_table[id];
        const Value *value = &settings->of[id];
        if (!value->text || !(option->commands & IN_MANIFEST)) {
            continue;
        }
        put_field(&key, option->name);
        PathList list = settings_input_paths(settings, id);
        for (uint32_t i = 0; i < list.count; i++) {
            put_path(&key, list.paths[i], has_whole_paths);
        }
        if (list.count == 0) {
            put_field(&key, id == OPTION_NAMES ? path_name(value->text) : value->text);
        }
    }
    return key;
}

static const char *content_hash(Job *job, const Task *task, const Settings *settings) {
    Buffer key = options_key(job->arena, task, settings, false);
    for (const JobInput *file = job->inputs; file < job->inputs + job->input_count; file++) {
        if (!file->is_folder) {
            put_field(&key, path_name(file->path));
            put_field(&key, hash_text(job->arena, file->hash));
        }
    }
    for (size_t i = 0; i < job->warning_count; i++) {
        put_field(&key, job->warnings[i]);
    }
    return hash_of(job->arena, buffer_bytes(&key));
}

/* Reads a file that may be missing, and that is no input. */
static bool peek(Job *job, const char *path, Bytes *bytes) {
    bool is_read = file_peek(job, job->arena, path, INT32_MAX, bytes);
    job_clear_error(job);
    return is_read;
}

static void load_record(Job *job, Record *record) {
    Bytes bytes;
    if (!peek(job, record->path, &bytes) || !peek(job, record->output, &record->written) ||
        (record->names_path && !peek(job, record->names_path, &record->names))) {
        return;
    }
    const char *text = arena_strndup(job->arena, (const char *)bytes.data, bytes.size);
    const cJSON *stored = json_parse(job->arena, text, NULL).node;
    if (strcmp(json_get_text(stored, "output"), hash_of(job->arena, record->written)) == 0 &&
        strcmp(json_get_text(stored, "names"), hash_of(job->arena, record->names)) == 0 &&
        cJSON_IsObject(json_member(stored, "report"))) {
        record->stored = stored;
    }
}

/* An input of a record, as it is now. False if it has changed. */
static bool look_again(Job *job, const FolderSource *folders, const cJSON *stored,
                       JobInput *input) {
    *input = (JobInput){.path = json_get_text(stored, "path"),
                        .is_folder = cJSON_IsTrue(json_member(stored, "folder")),
                        .is_passed_over = cJSON_IsTrue(json_member(stored, "passed_over"))};
    ArenaMark mark = arena_mark(job->scratch);
    Bytes bytes = {0};
    bool is_there =
        input->is_folder || file_peek(job, job->scratch, input->path, LIMIT_FILE_BYTES, &bytes);
    job_clear_error(job);
    input->hash = input->is_folder ? folder_input_now(job, folders, input->path).hash
                                   : hash_bytes(bytes.data, bytes.size);
    bool is_same = is_there &&
                   strcmp(json_get_text(stored, "hash"), hash_text(job->scratch, input->hash)) == 0;
    arena_rewind(job->scratch, mark);
    return is_same;
}

static bool has_same_call(const Record *record) {
    return record->stored && strcmp(json_get_text(record->stored, "call"), record->call) == 0;
}

/* If so, they become the job's. */
static bool has_same_inputs(Job *job, const Record *record) {
    const cJSON *stored = json_member(record->stored, "inputs");
    size_t count = (size_t)cJSON_GetArraySize(stored);
    if (!has_same_call(record) || count == 0) {
        return false;
    }
    JobInput *inputs = ARENA_NEW(job->arena, JobInput, count);
    const cJSON *item = stored->child;
    for (size_t i = 0; i < count; i++, item = item->next) {
        if (!look_again(job, record->run->folders, item, &inputs[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < count; i++) {
        job_add_input(job, inputs[i]);
    }
    return true;
}

/* Stored warnings name their files, so they go stale when the tree moves. */
static bool has_same_content(const Record *record) {
    const cJSON *warnings = json_member(json_member(record->stored, "report"), "warnings");
    return strcmp(json_get_text(record->stored, "content"), record->content) == 0 &&
           (has_same_call(record) || cJSON_GetArraySize(warnings) == 0);
}

static void add_record(Job *job, Outputs *outputs, const Record *record) {
    Json root = json_create(job->arena);
    json_add_text(root, "call", record->call);
    json_add_text(root, "content", record->content);
    json_add_text(root, "output", hash_of(job->arena, record->written));
    json_add_text(root, "names", hash_of(job->arena, record->names));
    Json inputs = json_add_array(root, "inputs");
    for (const JobInput *input = job->inputs; input < job->inputs + job->input_count; input++) {
        Json item = json_add_object(inputs, NULL);
        json_add_path(item, "path", input->path);
        json_add_bool(item, "folder", input->is_folder);
        json_add_bool(item, "passed_over", input->is_passed_over);
        json_add_text(item, "hash", hash_text(job->arena, input->hash));
    }
    json_add_copy(root, "report", record->run->report);
    outputs_add_text(job, outputs, record->path, json_print(job->arena, root.node, false));
}

static bool add_names(Job *job, const Conversion *conversion, Record *record, Outputs *outputs) {
    if (!names_write(job, conversion, record->names_path, &record->names)) {
        return false;
    }
    outputs_add(job, outputs, record->names_path, record->names);
    return folder_create(job, path_folder(job->arena, record->names_path));
}

static bool convert(Job *job, const Settings *settings, Conversion *conversion, Record *record,
                    Outputs *outputs) {
    OutputFile file;
    if (!conversion_pack(job, settings, conversion) ||
        !conversion_output(job, conversion->packed.file, record->output, &file)) {
        return false;
    }
    outputs_add(job, outputs, file.path, file.bytes);
    record->written = file.bytes;
    record->run->was_current = false;
    record->run->report = report_brief(job, conversion).node;
    return (!record->names_path || add_names(job, conversion, record, outputs)) &&
           folder_create(job, path_folder(job->arena, record->output)) &&
           folder_create(job, path_folder(job->arena, record->path));
}

static bool read_again(Job *job, Record *record, Conversion *conversion) {
    const Task *task = record->run->task;
    Settings settings = *task->settings;
    SourceFile *source = &conversion->source;
    if (!source_open(job, task->input, source)) {
        return false;
    }
    source_assume_format(source, NULL);
    settings_keep_format(&settings, source->format);
    source->search = (SearchOptions){.trees = task->trees.folders,
                                     .tree_count = task->trees.count,
                                     .folders = record->run->folders};
    if (!source_read(job, &settings, source)) {
        return false;
    }
    record->content = content_hash(job, task, &settings);
    Outputs outputs = {0};
    if (!has_same_content(record) && !convert(job, &settings, conversion, record, &outputs)) {
        return false;
    }
    add_record(job, &outputs, record);
    return outputs_write(job, &outputs);
}

bool task_run(Job *job, void *context) {
    TaskRun *run = context;
    const Task *task = run->task;
    Arena *arena = job->arena;
    job->subject = task->input;
    Buffer call = options_key(arena, task, task->settings, true);
    const char *name = arena_printf(arena, RECORD_FOLDER "/%s.json",
                                    hash_text(arena, hash_bytes(task->name, strlen(task->name))));
    Record record = {.run = run,
                     .output = path_join(arena, run->folder, task->name),
                     .path = path_join(arena, run->folder, name),
                     .names_path = task->settings->of[OPTION_NAMES].text,
                     .call = hash_of(arena, buffer_bytes(&call))};
    /* A header cannot be drawn, so its picture needs the conversion. */
    if (!run->is_forced && !(run->picture_side && path_has_extension(task->name, ".h"))) {
        load_record(job, &record);
    }
    run->was_current = true;
    run->report = json_member(record.stored, "report");
    Conversion conversion = {0};
    if (!has_same_inputs(job, &record) && !read_again(job, &record, &conversion)) {
        return false;
    }
    if (run->picture_side > 0) {
        if (run->was_current) {
            mbj_open(&conversion.file, record.written.data, record.written.size);
        }
        run->picture = picture_thumbnail(job, task->input, &conversion.file, run->picture_side);
    }
    return true;
}
