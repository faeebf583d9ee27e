/* Keeps a signal from ending the program while it has temporary files. */
#ifndef BASE_INTERRUPT_H
#define BASE_INTERRUPT_H

/* Makes a closed pipe and the file size limit into failed writes, and lets the signals that end a
 * program wait for interrupt_release(). */
void interrupt_prepare(void);

/* Any thread may bracket its writing with these. After a signal, neither is sure to return. */
void interrupt_hold(void);
void interrupt_release(void);

#endif
