/* How functions cross between the module and JavaScript. */
#ifndef WEB_LINKAGE_H
#define WEB_LINKAGE_H

#define EXPORTED __attribute__((visibility("default")))
#define IMPORTED(module, name) __attribute__((import_module(#module), import_name(#name)))

#endif
