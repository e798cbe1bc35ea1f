/* Times several ways to do one job. They take short turns, so that the machine's noise falls on all
 * alike. */
#ifndef CONTEST_H
#define CONTEST_H

#include <stddef.h>

enum { ROUNDS = 101, MOST_CONTENDERS = 5 };

typedef struct {
    const char *key, *title;
    void (*run)(void);
} Contender;

/* The seconds of processor time that one run takes, over so many. */
double take_turn(const Contender *contender, int times);

/* Prints each one's time, and its speed beside the first's. */
void hold_contest(const Contender *contenders, int count, const char *title, size_t vertices);

#endif
