#ifndef BATCH_BUILD_ID_H
#define BATCH_BUILD_ID_H

/* Differs between any two builds that could write different bytes. cmake/BuildId.cmake makes it. */
extern const char build_id[];

#endif
