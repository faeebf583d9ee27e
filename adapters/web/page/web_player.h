/* What a page holds beside its file. The build generates these; without clang and lld, both sizes
 * are 0. */
#ifndef WEB_PLAYER_H
#define WEB_PLAYER_H

#include <stddef.h>

extern const unsigned char web_player_wasm[];
extern const size_t web_player_wasm_size;

/* One ES module, in UTF-8. */
extern const unsigned char web_player_script[];
extern const size_t web_player_script_size;

#endif
