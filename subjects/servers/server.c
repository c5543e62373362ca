/* Serves LAPACK's xLATPS, xLATRS, xLATBS and xLATRS3 to trisafe, by version 1 of docs/protocol.md.
 *
 *   cc server.c mine.o -o server && trisafe gate --subject exec:./server
 *
 * It serves the routines that were linked, as dlatrs_ or dlatrs_64_, and finds the width of their integers.
 * Options for the compiler:
 *
 *   -D'ROUTINES=X(dlatrs) X(zlatrs)'  just these, which must then be there. It takes them from any archive or
 *                                     shared library, and needs no weak symbols.
 *   -D'SYMBOL(name)=my_##name'        their symbols
 *   -D'VERSION="mine 1.2"'            what reports and baselines call this build
 *   -DINTEGER_BITS=64                 or 32, if the first call may not write INFO
 *   -DNO_ARGUMENT_CHECKS              the routines do not check their arguments, so they get no illegal ones
 *   -DLARGEST=70000000                the most scalars in a matrix that it takes; see largest_matrix()
 *   -DNO_GUARDS                       plain C99: no forbidden pages and no signal handlers
 *
 * With TRISAFE_COUNTERS in its environment, it writes the counters of a coverage tool also when it crashes or
 * is told to stop. trisafe sets that where it finds such counters in the program's files.
 */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__unix__) || defined(__APPLE__)
#define HAS_POSIX
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>
#endif
#ifdef __linux__
#include <sys/syscall.h>
#endif
#if defined(HAS_POSIX) && !defined(NO_GUARDS)
#define HAS_GUARDS
#endif

#if defined(__GNUC__) && defined(__ELF__)
#define HAS_WEAK
#endif
#ifdef __GNUC__
#define WEAK __attribute__((weak))
#else
#define WEAK
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Status 97 tells trisafe that the trouble is ours, and no verdict on the routine. */
static void give_up(const char* why) {
  fprintf(stderr, "server.c: %s\n", why);
  exit(97);
}

static void* resized(void* memory, size_t bytes) {
  void* moved = realloc(memory, bytes + 1);
  if (!moved) give_up("out of memory");
  return moved;
}

/* ---- The routines ---- */

#ifndef SYMBOL
#define SYMBOL(name) name##_
#endif
#ifndef INTEGER_BITS
#define INTEGER_BITS 0
#endif
#define ALL_TYPES(stem) X(s##stem) X(d##stem) X(c##stem) X(z##stem)

typedef void Function(void);
typedef struct {
  const char* name;
  Function* address;
} Routine;

#if defined(ROUTINES) || !defined(HAS_WEAK)
#ifndef ROUTINES
#define ROUTINES ALL_TYPES(latps) ALL_TYPES(latrs) ALL_TYPES(latbs)
#endif
#define X(name) extern Function SYMBOL(name);
ROUTINES
#undef X
#define X(name) {#name, SYMBOL(name)},
#else
#define ROUTINES ALL_TYPES(latps) ALL_TYPES(latrs) ALL_TYPES(latbs) ALL_TYPES(latrs3)
#define X(name) extern Function WEAK SYMBOL(name), WEAK name##_64_;
ROUTINES
#undef X
/* A weak reference takes nothing from an archive, and a strong one would be an error for each absent routine.
 * But a name that is declared and never used takes its member without being needed. So these name the
 * condition estimators, which bring the solves with them from any whole LAPACK. Nothing calls xLATRS3, so an
 * archive gives it up only to the linker's -u, or to ROUTINES. */
#define X(name) __asm__(".globl " #name "_, " #name "_64_");
ALL_TYPES(tpcon)
ALL_TYPES(trcon)
ALL_TYPES(tbcon)
#undef X
#define X(name) {#name, SYMBOL(name)}, {#name, name##_64_},
#endif
static const Routine routines[] = {ROUTINES};

static Function* find_routine(const char* name) {
  for (size_t k = 0; k < COUNT(routines); ++k) {
    if (routines[k].address && strcmp(routines[k].name, name) == 0) return routines[k].address;
  }
  return NULL;
}

/* Every argument is a pointer, and the options' hidden lengths are as wide. Words to spare do no harm. */
enum { MOST_WORDS = 20 };
typedef uintptr_t Word;
static void enter(Function* routine, const Word* w) {
  typedef void Widest(Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word,
                      Word, Word, Word, Word, Word, Word);
  ((Widest*)routine)(w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9], w[10], w[11], w[12], w[13],
                     w[14], w[15], w[16], w[17], w[18], w[19]);
}

/* ---- Integers ---- */

typedef union {
  int64_t wide;
  int32_t narrow[2];
} Integer;

static const Integer unwritten = {INT64_C(0x5a5a5a5a5a5a5a5a)};
static int integer_bits = INTEGER_BITS; /* 0 until a routine has written INFO. */

static int is_little_endian(void) {
  const Integer one = {1};
  return one.narrow[0];
}

/* While the width is not known the machine is little-endian, where 64 bits read the same in either. */
static Integer to_integer(int64_t value, int is_busy) {
  Integer integer;
  integer.wide = value;
  if (integer_bits != 32) return integer;
  integer.narrow[0] = (int32_t)value;
  integer.narrow[1] = (value < 0 ? -1 : 0) ^ (is_busy ? -0x5a5a5a5b : 0);
  return integer;
}

static void learn_width(Integer info) {
  if (integer_bits == 0 && info.wide != unwritten.wide)
    integer_bits = info.narrow[1] == unwritten.narrow[1] ? 32 : 64;
}

/* Whether 8 bytes that make no sense as INFO have a sound one in their first 4. The routine then has 32-bit
 * integers after all, and wrote past the end of INFO. */
static int is_stray_write(Integer info) {
  return INTEGER_BITS == 0 && is_little_endian() && info.wide != info.narrow[0] && info.narrow[0] <= 0 &&
         info.narrow[0] > -MOST_WORDS;
}

/* ---- XERBLA ---- */

static char xerbla_note[64];

/* Code that f2c translated may pass no length, so the first six letters count whatever it says, and
 * so does the last digit of xLATRS3. */
static void hear_xerbla(const char* name, const int32_t* position, size_t length) {
  const uint32_t most = (uint32_t)length < 6 ? 6 : (uint32_t)length > 16 ? 16 : (uint32_t)length;
  uint32_t count = 0;
  if (xerbla_note[0]) return;
  while (count < most && (isalnum((unsigned char)name[count]) || name[count] == '_')) ++count;
  if ((uint32_t)length < 6 && count == 6 && name[6] == '3') ++count;
  sprintf(xerbla_note, " xerbla_called=%.*s:%" PRId32, (int)count, name,
          position[integer_bits == 64 && !is_little_endian()]);
}

WEAK void xerbla_(const char* name, const int32_t* position, size_t length) {
  hear_xerbla(name, position, length);
}

WEAK void xerbla_64_(const char* name, const int32_t* position, size_t length) {
  hear_xerbla(name, position, length);
}

/* ---- The floating-point unit. <fenv.h> would need the mathematics library. ---- */

typedef struct {
  int busy_integers, flags_raised, other_rounding;
} Habits;

enum { INVALID = 1, DIVISION = 2, OVERFLOWED = 4, MODE_CHANGED = 8, X87_WAS_RESET = 16, X87_IN_USE = 32 };
static const char* const unit_notes[] = {"raised_invalid", "raised_division", "raised_overflow",
                                         "mode_changed",   "x87_was_reset",   "x87_in_use"};

#if defined(__GNUC__) && defined(__x86_64__)
#define UNIT_NOTES 6

static unsigned call_in_mode(Function* routine, const Word* words, Habits habits) {
  uint32_t own_sse, sse;
  uint16_t own_x87, x87, status;
  __asm__ volatile("stmxcsr %0; fnstcw %1" : "=m"(own_sse), "=m"(own_x87));
  own_sse &= ~0x3fu;
  const uint32_t sse_mode = own_sse | (habits.other_rounding ? 0x6000 : 0);
  const uint16_t x87_mode = (uint16_t)(own_x87 | (habits.other_rounding ? 0xc00 : 0));
  sse = sse_mode | (habits.flags_raised ? 0x3f : 0);
  __asm__ volatile("ldmxcsr %0; fldcw %1" : : "m"(sse), "m"(x87_mode) : "memory");
  enter(routine, words);
  __asm__ volatile("stmxcsr %0; fnstcw %1; fnstsw %2" : "=m"(sse), "=m"(x87), "=m"(status) : : "memory");
  const unsigned flags = (sse | status) & 0x3f;
  if (status & 0x3f) __asm__ volatile("fnclex");
  __asm__ volatile("fxam; fnstsw %0" : "=m"(status));
  const int in_use = (status & 0x4500) != 0x4100;
  const int same_sse = (sse & ~0x3fu) == sse_mode;
  if (in_use) __asm__ volatile("fninit");
  __asm__ volatile("ldmxcsr %0; fldcw %1" : : "m"(own_sse), "m"(own_x87));
  return (flags & 1) | (flags >> 1 & 6) | (!same_sse || (x87 ^ x87_mode) & 0xf3f ? MODE_CHANGED : 0) |
         (same_sse && x87 == 0x37f && x87 != x87_mode ? X87_WAS_RESET : 0) | (in_use ? X87_IN_USE : 0);
}

#elif defined(__GNUC__) && defined(__aarch64__)
#define UNIT_NOTES 4

static unsigned call_in_mode(Function* routine, const Word* words, Habits habits) {
  uint64_t own, left, flags = habits.flags_raised ? 0x1f : 0;
  __asm__ volatile("mrs %0, fpcr" : "=r"(own));
  const uint64_t mode = own | (habits.other_rounding ? 0xc00000 : 0);
  __asm__ volatile("msr fpcr, %0\n msr fpsr, %1" : : "r"(mode), "r"(flags) : "memory");
  enter(routine, words);
  __asm__ volatile("mrs %0, fpcr\n mrs %1, fpsr" : "=r"(left), "=r"(flags) : : "memory");
  __asm__ volatile("msr fpcr, %0" : : "r"(own));
  return (unsigned)(flags & 7) | (left != mode ? MODE_CHANGED : 0);
}

#else
#define UNIT_NOTES 0

static unsigned call_in_mode(Function* routine, const Word* words, Habits habits) {
  (void)habits;
  enter(routine, words);
  return 0;
}
#endif

/* ---- Memory ---- */

/* An array between two forbidden zones. It touches one or lies near it, with a canary on any open side. The
 * first access to a zone, or write to an input, is noted and then allowed, so that the call can finish. */
typedef struct Room {
  unsigned char* seen; /* By the routine. */
  unsigned char* own;  /* The same pages, always writable; or `seen` itself. */
  size_t capacity, start, size;
  int is_input;
  volatile int touched, unlocked;
  volatile size_t first_write;
  volatile uint64_t checksum_before;
  const struct Room* whole; /* If it is only a part of that one. No page can then protect an input. */
} Room;

#define ZONE ((size_t)1 << 16) /* A multiple of any page size. */
#define MARGIN (16 * ZONE)
#define LARGEST_REUSED \
  ((size_t)1 << 25) /* Larger arrays get fresh pages, which cost nothing until written. */
enum { AT_END = -1, CANARY = 0xa8, CANARY_BYTES = 64, MOST_VALUES = 32 };

/* One for each array's name, so that it keeps its place from call to call, one for all scalars, and one for
 * arrays that are joined. */
static Room rooms[MOST_VALUES + 2];
static Room parts[MOST_VALUES];
static int are_joined; /* In the latest call. */

static uint64_t checksum(const Room* room) {
  uint64_t sum = 0;
  /* Beyond this, an array is nearly all untouched pages, and reading them would look like a hang. */
  const size_t count = room->size < (size_t)1 << 28 ? room->size : (size_t)1 << 28;
  for (size_t k = 0; k < count; ++k) sum = (sum ^ room->own[room->start + k]) * UINT64_C(0x100000001b3);
  return sum;
}

#ifdef HAS_GUARDS
#ifndef MAP_NORESERVE
#define MAP_NORESERVE 0
#endif

static void protect(unsigned char* memory, size_t bytes, int is_writable) {
  if (mprotect(memory, bytes, PROT_READ | (is_writable ? PROT_WRITE : 0)) != 0) give_up("out of memory");
}

/* Two views of the same pages save two system calls for each input of each call. */
static void map_twice(Room* room) {
#ifdef SYS_memfd_create
  const int file = (int)syscall(SYS_memfd_create, "input", 0);
  if (file < 0) return;
  if (ftruncate(file, (off_t)room->capacity) == 0) {
    room->own = mmap(NULL, room->capacity, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (room->own == MAP_FAILED ||
        mmap(room->seen, room->capacity, PROT_READ, MAP_SHARED | MAP_FIXED, file, 0) == MAP_FAILED)
      give_up("out of memory");
  }
  close(file);
#else
  (void)room;
#endif
}

static void map(Room* room, size_t capacity) {
  if (room->own != room->seen) munmap(room->own, room->capacity);
  if (room->seen) munmap(room->seen - MARGIN, room->capacity + 2 * MARGIN);
  unsigned char* whole =
      mmap(NULL, capacity + 2 * MARGIN, PROT_NONE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
  if (whole == MAP_FAILED) give_up("out of memory");
  room->own = room->seen = whole + MARGIN;
  room->capacity = capacity;
  protect(room->seen, capacity, 1);
#ifdef MADV_NOHUGEPAGE
  if (capacity > LARGEST_REUSED) madvise(room->seen, capacity, MADV_NOHUGEPAGE);
#endif
  if (room->is_input && capacity <= LARGEST_REUSED) map_twice(room);
}

static void set_writable(Room* room, int is_writable) {
  if (room->is_input && room->own == room->seen) protect(room->seen, room->capacity, is_writable);
}

static int keeps_counters, reply_descriptor;

/* Counters are written at an exit, so a copy of the process makes one, while this one dies as it would have.
 */
static void die_of(int number) {
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, NULL);
#if defined(SYS_clone) && !defined(__s390__)
  /* fork() would run the library's handlers and take the heap's lock, and either may wait for ever here. */
  const int is_copy = keeps_counters && syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0) == 0;
#else
  /* Under --coverage, a plain call of fork() would clear the copy's counters. */
  pid_t (*volatile const split)(void) = fork;
  const int is_copy = keeps_counters && split() == 0;
#endif
  if (is_copy) {
    close(reply_descriptor), close(STDOUT_FILENO), close(STDERR_FILENO);
    exit(0);
  }
  signal(number, SIG_DFL);
  raise(number);
}

static void on_request_to_stop(int number) {
  (void)number;
  exit(97);
}

static void on_fault(int number, siginfo_t* fault, void* context) {
  (void)context;
  for (Room* room = rooms; room < rooms + COUNT(rooms) && fault->si_code > 0; ++room) {
    const size_t place = (uintptr_t)fault->si_addr - (uintptr_t)room->seen;
    if (!room->seen || place + ZONE >= room->capacity + 2 * ZONE) continue;
    if (place >= room->capacity) {
      room->touched = 1;
      protect(place < room->capacity + ZONE ? room->seen + room->capacity : room->seen - ZONE, ZONE, 1);
      return;
    }
    if (!room->is_input || room->unlocked) break;
    room->checksum_before = checksum(room);
    room->first_write = place;
    room->unlocked = 1;
    protect(room->seen, room->capacity, 1);
    return;
  }
  die_of(number);
}

static void catch_faults(void) {
  static const int fatal[] = {SIGILL, SIGFPE, SIGABRT, SIGTRAP};
  static char spare_stack[1 << 20]; /* The crash may be an overflow of the usual one. */
  struct sigaction action;
  memset(&action, 0, sizeof action);
  keeps_counters = getenv("TRISAFE_COUNTERS") != NULL;
  if (keeps_counters) {
    const stack_t stack = {.ss_sp = spare_stack, .ss_size = sizeof spare_stack};
    sigaltstack(&stack, NULL);
    action.sa_flags = SA_ONSTACK;
    action.sa_handler = die_of;
    for (size_t k = 0; k < COUNT(fatal); ++k) sigaction(fatal[k], &action, NULL);
    action.sa_handler = on_request_to_stop;
    sigaction(SIGTERM, &action, NULL);
  }
  action.sa_flags |= SA_SIGINFO;
  action.sa_sigaction = on_fault;
  sigaction(SIGSEGV, &action, NULL);
  sigaction(SIGBUS, &action, NULL);
}

#else

static void map(Room* room, size_t capacity) {
  free(room->own);
  room->own = room->seen = calloc(room->capacity = capacity, 1);
  if (!room->own) give_up("out of memory");
}

/* Without pages to protect, every input counts as open, and only a lasting change shows. */
static void set_writable(Room* room, int is_writable) {
  if (room->is_input && !is_writable) room->checksum_before = checksum(room);
}

static void catch_faults(void) {}
#endif

/* Makes the array `size` bytes long, and returns whether it is all zero. */
static int reset(Room* room, size_t size, int offset, int is_input) {
  const size_t needed = size + 3 * CANARY_BYTES;
  const int is_fresh = !room->seen || room->touched || room->unlocked || room->is_input != is_input ||
                       needed > room->capacity || room->capacity > LARGEST_REUSED;
  room->is_input = is_input;
  if (is_fresh) map(room, (needed / ZONE + 1) * ZONE);
  set_writable(room, 1);
  room->touched = room->unlocked = 0;
  room->size = size;
#ifdef HAS_GUARDS
  room->start = offset == AT_END ? room->capacity - size : (size_t)offset;
#else
  room->start = CANARY_BYTES + (offset == AT_END ? 0 : (size_t)offset);
#endif
  const size_t before = room->start < CANARY_BYTES ? room->start : CANARY_BYTES;
  memset(room->own + room->start - before, CANARY, before);
  if (room->start + size < room->capacity) memset(room->own + room->start + size, CANARY, CANARY_BYTES);
  return is_fresh;
}

static int is_canary(const unsigned char* bytes, size_t count) {
  return count == 0 || (bytes[0] == CANARY && memcmp(bytes, bytes + 1, count - 1) == 0);
}

static int was_overrun(const Room* room) {
  const Room* const whole = room->whole;
  /* Joined arrays start at a forbidden page, and end at a canary. */
  if (whole && whole->touched) return room->start == whole->start;
  if (whole) return room->start + room->size == whole->start + whole->size && was_overrun(whole);
  const size_t before = room->start < CANARY_BYTES ? room->start : CANARY_BYTES;
  const size_t end = room->start + room->size;
  return room->touched || !is_canary(room->own + room->start - before, before) ||
         !is_canary(room->own + end, end < room->capacity ? CANARY_BYTES : 0);
}

static int was_changed(const Room* room) {
#ifdef HAS_GUARDS
  if (!room->unlocked && !room->whole) return 0;
#endif
  return room->is_input && checksum(room) != room->checksum_before;
}

/* ---- The values that requests set ---- */

typedef struct {
  size_t repeats, bytes;
} Piece;

typedef struct {
  char name[16];
  enum { TEXT, INTEGER, INPUT, OUTPUT, SCRATCH } kind;
  int64_t integer;
  size_t real_bytes, size;
  unsigned char* bytes; /* The text, or each piece once, in this machine's byte order. */
  Piece* pieces;
  size_t piece_count, byte_room, piece_room;
} Value;

static Value values[MOST_VALUES];
static char* cursor; /* In the request's line, which ends with a zero. */

static char* next_word(void) {
  char* word = cursor;
  cursor += strcspn(cursor, " ");
  if (*cursor) *cursor++ = 0;
  return word;
}

static Value* find_value(const char* name) {
  for (Value* value = values; value < values + MOST_VALUES && strlen(name) < sizeof value->name; ++value) {
    if (!value->name[0]) memcpy(value->name, name, strlen(name));
    if (value->name[0] == name[0] && strcmp(value->name, name) == 0) return value;
  }
  give_up("too many names, or too long a one");
  return NULL;
}

/* The wire has the most significant byte of each number first. */
static size_t from_hex(const char* hex, size_t number_bytes, unsigned char* into) {
  const size_t flip = is_little_endian() ? number_bytes - 1 : 0;
  const size_t count = strlen(hex) / (2 * number_bytes) * number_bytes;
  for (size_t k = 0; k < count; ++k) {
    const int high = (unsigned char)hex[2 * k], low = (unsigned char)hex[2 * k + 1];
    into[k ^ flip] = (unsigned char)(((high & 15) + 9 * (high >> 6)) << 4 | ((low & 15) + 9 * (low >> 6)));
  }
  return count;
}

static void write_hex(const unsigned char* bytes, size_t count, size_t number_bytes, FILE* replies) {
  const size_t flip = is_little_endian() ? number_bytes - 1 : 0;
  char block[1024];
  fputs(count == 0 ? " -" : " ", replies);
  for (size_t k = 0; k < count;) {
    size_t used = 0;
    for (; k < count && used < sizeof block; ++k) {
      block[used++] = "0123456789abcdef"[bytes[k ^ flip] >> 4];
      block[used++] = "0123456789abcdef"[bytes[k ^ flip] & 15];
    }
    fwrite(block, 1, used, replies);
  }
}

static void read_pieces(Value* value, size_t real_bytes) {
  const size_t most = strlen(cursor) / 2;
  if (most >= value->byte_room) value->bytes = resized(value->bytes, value->byte_room = most + 1);
  value->real_bytes = real_bytes;
  value->size = value->piece_count = 0;
  for (size_t used = 0; *cursor;) {
    char* const word = next_word();
    char* const star = strchr(word, '*');
    const Piece piece = {star ? (size_t)strtoull(word, NULL, 10) : 1,
                         from_hex(star ? star + 1 : word, real_bytes, value->bytes + used)};
    if (value->piece_count == value->piece_room)
      value->pieces = resized(value->pieces, (value->piece_room = 2 * value->piece_room + 16) * sizeof piece);
    value->pieces[value->piece_count++] = piece;
    value->size += piece.repeats * piece.bytes;
    used += piece.bytes;
  }
}

static void set_value(const char* kind) {
  Value* const value = find_value(next_word());
  if (strcmp(kind, "integer") == 0) {
    value->kind = INTEGER;
    value->integer = strtoll(next_word(), NULL, 10);
  } else if (strcmp(kind, "text") == 0) {
    value->kind = TEXT;
    read_pieces(value, 1);
  } else if (strcmp(kind, "input") == 0 || strcmp(kind, "output") == 0 || strcmp(kind, "scratch") == 0) {
    const char type = *next_word();
    value->kind = kind[0] == 'i' ? INPUT : kind[0] == 'o' ? OUTPUT : SCRATCH;
    next_word(); /* The count, which the pieces give too. */
    read_pieces(value, type == 's' || type == 'c' ? 4 : 8);
  } else {
    give_up("an unknown request");
  }
}

static void fill(const Value* value, const Room* room, int is_zero) {
  unsigned char* into = room->own + room->start;
  const unsigned char* from = value->bytes;
  for (const Piece* piece = value->pieces; piece < value->pieces + value->piece_count; ++piece) {
    const size_t total = piece->repeats * piece->bytes;
    if (total > 0 && !(is_zero && from[0] == 0 && memcmp(from, from + 1, piece->bytes - 1) == 0)) {
      memcpy(into, from, piece->bytes);
      for (size_t done = piece->bytes; done < total; done *= 2)
        memcpy(into + done, into, done < total - done ? done : total - done);
    }
    into += total;
    from += piece->bytes;
  }
}

/* ---- Calls ---- */

typedef union {
  Integer integer;
  char text[32];
} Scalar;

typedef struct {
  Function* routine;
  size_t count;
  const Value* arguments[MOST_WORDS];
  int offsets[MOST_WORDS];
  Habits habits;
  const char* carried_normin; /* In hexadecimal; null unless the call before is to supply CNORM. */
  const char* workspace;      /* "exact" or "generous" if a query is to come first, or null. */
  int tells_size;
  const Value*
      joined[MOST_WORDS]; /* The arrays in their order, up to a null, if they are to touch each other. */
} Call;

static Room* room_of(const Value* value) { return &(are_joined ? parts : rooms)[value - values]; }

static void read_joining(char* names, Call* call) {
  size_t count = 0;
  for (char* name = strtok(names, ","); name && count + 1 < MOST_WORDS; name = strtok(NULL, ","))
    call->joined[count++] = find_value(name);
}

static Call read_call(void) {
  Call call;
  memset(&call, 0, sizeof call);
  call.routine = find_routine(next_word());
  if (!call.routine) give_up("a call of a routine that is not linked");
  while (*cursor) {
    char* const word = next_word();
    if (*word >= 'a') {
      call.habits.busy_integers |= strcmp(word, "busy_integers") == 0;
      call.habits.flags_raised |= strcmp(word, "flags_raised") == 0;
      call.habits.other_rounding |= strcmp(word, "other_rounding") == 0;
      call.tells_size |= strcmp(word, "tell_size") == 0;
      if (strncmp(word, "joined=", 7) == 0) read_joining(word + 7, &call);
      if (strncmp(word, "workspace=", 10) == 0) call.workspace = word + 10;
      if (strncmp(word, "norms_carried=", 14) == 0 && strlen(word) < 14 + 2 * sizeof(Scalar))
        call.carried_normin = word + 14;
      continue;
    }
    char* const at = strchr(word, '@');
    if (at) *at = 0;
    if (call.count + 5 == MOST_WORDS) give_up("too many arguments");
    call.offsets[call.count] = at ? (int)(strtol(at + 1, NULL, 10) & 63) : AT_END;
    call.arguments[call.count++] = find_value(word);
  }
  return call;
}

/* A copy of the CNORM that the call before returned, if it is all finite and can stand for this one. */
static unsigned char* norms_to_carry(void) {
  const Value* const value = find_value("CNORM");
  const Room* const room = room_of(value);
  if (!room->own || room->size != value->size) return NULL;
  for (size_t at = room->start; at < room->start + room->size; at += value->real_bytes) {
    uint32_t single;
    uint64_t whole = 0;
    memcpy(&single, room->own + at, sizeof single);
    if (value->real_bytes == 8) memcpy(&whole, room->own + at, sizeof whole);
    if (value->real_bytes == 8 ? (whole >> 52 & 0x7ff) == 0x7ff : (single >> 23 & 0xff) == 0xff) return NULL;
  }
  return memcpy(resized(NULL, room->size), room->own + room->start, room->size);
}

/* No integer is the same in both widths on a big-endian machine, but for 0. So an empty system settles it
 * there, with a leading dimension that is positive in both. */
static void probe_width(const Call* call) {
  Integer zero = {0}, positive = {INT64_C(0x100000001)}, info = unwritten;
  double nothing[4] = {0};
  Word words[MOST_WORDS];
  for (size_t k = 0; k < MOST_WORDS; ++k) words[k] = 1;
  for (size_t k = 0; k < call->count; ++k) {
    const Value* const value = call->arguments[k];
    words[k] = (Word)nothing;
    if (value->kind == TEXT) words[k] = (Word)(k == 0 ? "U" : "N");
    if (value->kind == INTEGER) words[k] = (Word)(value->name[0] == 'L' ? &positive : &zero);
  }
  words[call->count] = (Word)&info;
  enter(call->routine, words);
  learn_width(info);
  if (integer_bits == 0) integer_bits = 32;
}

static void lay_out_joined(const Value* const* arrays) {
  Room* const whole = &rooms[MOST_VALUES + 1];
  size_t size = 0;
  for (const Value* const* array = arrays; *array; ++array) size += (*array)->size;
  const int is_zero = reset(whole, size, 0, 0);
  for (size_t start = whole->start; *arrays; start += (*arrays++)->size) {
    Room* const part = room_of(*arrays);
    *part = *whole;
    part->whole = whole;
    part->start = start;
    part->size = (*arrays)->size;
    part->is_input = (*arrays)->kind == INPUT;
    fill(*arrays, part, is_zero);
    if (part->is_input) part->checksum_before = checksum(part);
  }
}

static void pass_arguments(const Call* call, Integer* info, Word* words) {
  unsigned char* const norms = call->carried_normin ? norms_to_carry() : NULL;
  Room* const scalar_room = &rooms[MOST_VALUES];
  size_t next_length = call->count + 1;
  are_joined = call->joined[0] != NULL;
  if (are_joined) lay_out_joined(call->joined);
  reset(scalar_room, MOST_WORDS * sizeof(Scalar), AT_END, 1);
  /* Fortran ends no string with a zero. */
  Scalar* const scalars = memset(scalar_room->own + scalar_room->start, '#', scalar_room->size);
  for (size_t k = 0; k < call->count; ++k) {
    const Value* const value = call->arguments[k];
    Room* const room = room_of(value);
    words[k] = (Word)(scalar_room->seen + scalar_room->start + k * sizeof(Scalar));
    if (value->kind == INTEGER) {
      scalars[k].integer = to_integer(value->integer, call->habits.busy_integers);
    } else if (value->kind == TEXT) {
      if (!value->bytes || value->size > sizeof(Scalar) || next_length == MOST_WORDS) give_up("a bad text");
      if (norms && strcmp(value->name, "NORMIN") == 0) {
        words[next_length++] = from_hex(call->carried_normin, 1, (unsigned char*)scalars[k].text);
      } else {
        memcpy(scalars[k].text, value->bytes, words[next_length++] = value->size);
      }
    } else {
      if (!are_joined) fill(value, room, reset(room, value->size, call->offsets[k], value->kind == INPUT));
      if (norms && strcmp(value->name, "CNORM") == 0) memcpy(room->own + room->start, norms, room->size);
      if (!are_joined) set_writable(room, 0);
      words[k] = (Word)(room->seen + room->start);
    }
  }
  set_writable(scalar_room, 0);
  words[call->count] = (Word)info;
  free(norms);
}

static void write_memory_notes(const Call* call, FILE* replies) {
  const Room* const scalar_room = &rooms[MOST_VALUES];
  for (size_t k = 0; k < call->count; ++k) {
    const Value* const value = call->arguments[k];
    const Room* const room = room_of(value);
    if (value->kind == TEXT || value->kind == INTEGER) continue;
    const int overrun = was_overrun(room);
    if (overrun) fprintf(replies, " touched_outside=%s", value->name);
    if (was_changed(room)) {
      fputs(" matrix_changed", replies);
    } else if (room->unlocked && !overrun) {
      fprintf(replies, " input_written=%s", value->name);
    }
  }
  if (!scalar_room->unlocked) return;
  /* Some processors tell only the page of a fault. */
  const size_t k = (scalar_room->first_write - scalar_room->start) / sizeof(Scalar);
  fprintf(replies, " input_written%s%s", k < call->count ? "=" : "",
          k < call->count ? call->arguments[k]->name : "");
}

/* WORK must be one piece, as trisafe sends it. */
static void set_workspace(int64_t length) {
  Value* const work = find_value("WORK");
  if (work->piece_count != 1) give_up("a bad WORK");
  find_value("LWORK")->integer = length;
  work->pieces->repeats = length < 1 ? 1 : (size_t)length;
  work->size = work->pieces->repeats * work->pieces->bytes;
}

static double first_of_work(void) {
  const Value* const work = find_value("WORK");
  float single = 0;
  double whole = 0;
  memcpy(work->real_bytes == 4 ? (void*)&single : &whole, room_of(work)->own + room_of(work)->start,
         work->real_bytes);
  return whole + single;
}

/* What the routine asks for, or 0 if the query goes wrong. */
static double ask_for_workspace(const Call* call) {
  const Room* const x = room_of(find_value("X"));
  Word words[MOST_WORDS] = {0};
  Integer info = unwritten;
  set_workspace(-1);
  pass_arguments(call, &info, words);
  const uint64_t before = checksum(x);
  xerbla_note[0] = 0;
  const unsigned seen = call_in_mode(call->routine, words, call->habits);
  learn_width(info);
  const double asked = first_of_work();
  int is_right =
      info.narrow[integer_bits == 64 && !is_little_endian()] == 0 && !xerbla_note[0] && checksum(x) == before;
  is_right &= !(seen & (MODE_CHANGED | X87_IN_USE)) && !rooms[MOST_VALUES].unlocked;
  for (size_t k = 0; k < call->count; ++k) {
    const Room* const room = room_of(call->arguments[k]);
    is_right &=
        call->arguments[k]->kind < INPUT || !(was_overrun(room) || was_changed(room) || room->unlocked);
  }
  return is_right && asked >= 1 && asked <= 0x1p29 ? asked : 0;
}

/* With nothing to solve, LAPACK's habit is to return 1 whatever the query said. */
static int keeps_size(double optimal) {
  const int is_empty = find_value("N")->integer == 0 || find_value("NRHS")->integer == 0;
  return first_of_work() == optimal || (is_empty && first_of_work() == 1);
}

static void serve_call(FILE* replies) {
  const char* const number = next_word();
  const Call call = read_call();
  Word words[MOST_WORDS] = {0};
  Integer info = unwritten;
  if (integer_bits == 0 && !is_little_endian()) probe_width(&call);
  const int64_t sent = call.workspace ? find_value("LWORK")->integer : 0;
  const double optimal = call.workspace ? ask_for_workspace(&call) : 0;
  const int64_t asked = (int64_t)optimal;
  if (call.workspace) set_workspace(asked == 0 ? sent : call.workspace[0] == 'e' ? asked : 2 * asked + 7);
  pass_arguments(&call, &info, words);
  if (call.workspace) set_workspace(sent);
  xerbla_note[0] = 0;
  unsigned seen = call_in_mode(call.routine, words, call.habits);
  if (call.habits.flags_raised) seen &= ~(unsigned)(INVALID | DIVISION | OVERFLOWED);
  learn_width(info);
  const int is_narrow = integer_bits != 64 || is_stray_write(info);
  const int64_t status = is_narrow ? info.narrow[0] : info.wide;

  fprintf(replies, "returned %s %" PRId64, number, status);
  for (size_t k = 0; k < call.count; ++k) {
    const Room* const room = room_of(call.arguments[k]);
    if (call.arguments[k]->kind == OUTPUT)
      write_hex(room->own + room->start, room->size, call.arguments[k]->real_bytes, replies);
  }
  write_memory_notes(&call, replies);
  for (int k = 0; k < UNIT_NOTES; ++k) {
    if (seen >> k & 1) fprintf(replies, " %s", unit_notes[k]);
  }
  if (info.wide == unwritten.wide) fputs(" info_unwritten", replies);
  if (info.narrow[1] != unwritten.narrow[1])
    fputs(is_narrow ? " touched_outside=INFO" : " wrote_wide_info", replies);
  if (call.workspace && asked == 0) fputs(" query_wrong", replies);
  if (call.tells_size && asked > 0)
    fprintf(replies, " asked=%" PRId64 "%s", asked, status != 0 || keeps_size(optimal) ? "" : " size_lost");
  fputs(xerbla_note, replies);
  fputc('\n', replies);
  fflush(replies);
}

/* ---- The conversation ---- */

#if defined(HAS_WEAK) && !defined(VERSION)
extern void WEAK ilaver_(Integer*, Integer*, Integer*);
extern const char* WEAK openblas_get_config(void);
#endif

static void write_version(FILE* replies) {
#if defined(VERSION)
  fprintf(replies, "version %s\n", VERSION);
#elif defined(HAS_WEAK)
  Integer numbers[3] = {{0}, {0}, {0}};
  if (openblas_get_config) {
    fprintf(replies, "version %s\n", openblas_get_config());
  } else if (ilaver_) {
    /* In either width and byte order, one half holds the number and the other stays zero. */
    ilaver_(&numbers[0], &numbers[1], &numbers[2]);
    fputs("version LAPACK", replies);
    for (int k = 0; k < 3; ++k)
      fprintf(replies, "%c%" PRId32, k == 0 ? ' ' : '.', numbers[k].narrow[0] | numbers[k].narrow[1]);
    fputc('\n', replies);
  }
#else
  (void)replies;
#endif
}

/* Far columns need some 100 GB of address space, and an emulator takes minutes over them and over the largest
 * orders. Only on x86-64, where trisafe itself runs, is an emulator unlikely. */
static uint64_t largest_matrix(void) {
#if defined(LARGEST)
  return LARGEST;
#elif defined(__x86_64__) && defined(HAS_GUARDS)
  const size_t bytes = (size_t)1 << 38;
  void* const room = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
  if (room == MAP_FAILED) return UINT64_C(1) << 26;
  munmap(room, bytes);
  return bytes / 16;
#else
  return 1200000; /* Any storage of order 1,030. */
#endif
}

static void greet(FILE* replies) {
  volatile float tiny = 0x1p-126f;
  int count = 0;
  for (size_t k = 0; k < COUNT(routines); ++k) count += routines[k].address != NULL;
  if (count == 0)
    give_up(
        "no routine is linked; to take some from a library that has only those, compile with "
        "-D'ROUTINES=X(dlatrs) X(zlatrs)'");
  fputs("trisafe-subject 1\nroutines", replies);
  for (size_t k = 0; k < COUNT(routines); ++k) {
    if (routines[k].address) fprintf(replies, " %s", routines[k].name);
  }
#ifdef NO_ARGUMENT_CHECKS
  fputs("\nillegal none\n", replies);
#else
  fputs("\nillegal info\n", replies);
#endif
  write_version(replies);
  fputs("sees matrix_changed xerbla_called info_unwritten wrote_wide_info query_wrong size_lost", replies);
#ifdef HAS_GUARDS
  fputs(" touched_outside input_written", replies);
#endif
  for (int k = 0; k < UNIT_NOTES; ++k) fprintf(replies, " %s", unit_notes[k]);
  fprintf(replies, "\nhabits offsets joined whole_words busy_integers norms_carried%s\n",
          UNIT_NOTES > 0 ? " flags_raised other_rounding" : "");
  fprintf(replies, "largest %" PRIu64 "\n", largest_matrix());
  tiny = tiny / 2;
  fputs(tiny == 0 ? "flush-to-zero\nready\n" : "ready\n", replies);
  fflush(replies);
}

#ifdef HAS_GUARDS
static void on_tick(int number) {
  struct pollfd replies = {0, POLLOUT, 0};
  (void)number;
  replies.fd = reply_descriptor;
  if (poll(&replies, 1, 0) > 0 && replies.revents & (POLLERR | POLLHUP)) _exit(97);
}

/* After a hang, trisafe can kill ssh but not what ssh started. The timer counts this process's own work, so
 * it wakes no routine that sleeps. */
static void exit_once_unread(FILE* replies) {
  const struct itimerval each_second = {{1, 0}, {1, 0}};
  struct sigaction action;
  memset(&action, 0, sizeof action);
  action.sa_flags = SA_RESTART | SA_ONSTACK;
  action.sa_handler = on_tick;
  reply_descriptor = fileno(replies);
  if (sigaction(SIGVTALRM, &action, NULL) == 0) setitimer(ITIMER_VIRTUAL, &each_second, NULL);
}
#else
static void exit_once_unread(FILE* replies) { (void)replies; }
#endif

static char* read_line(void) {
  static char* line;
  static size_t room;
  for (size_t used = 0;;) {
    if (room - used < 2) line = resized(line, room = 2 * room + 4096);
    if (!fgets(line + used, room - used < 0x10000 ? (int)(room - used) : 0x10000, stdin)) return NULL;
    used += strlen(line + used);
    if (used == 0 || line[used - 1] != '\n') continue;
    line[used - 1] = 0;
    return line;
  }
}

int main(void) {
  static char request_buffer[1 << 16], reply_buffer[1 << 16];
  FILE* replies = stdout;
#ifdef HAS_POSIX
  /* What the routines print goes to standard error, where it cannot garble a reply. */
  replies = fdopen(dup(STDOUT_FILENO), "w");
  if (!replies || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) give_up("no standard output");
  setvbuf(stdout, NULL, _IONBF, 0);
#endif
  setvbuf(stdin, request_buffer, _IOFBF, sizeof request_buffer);
  setvbuf(replies, reply_buffer, _IOFBF, sizeof reply_buffer);
  catch_faults();
  exit_once_unread(replies);
  greet(replies);
  while ((cursor = read_line())) {
    const char* const kind = next_word();
    if (strcmp(kind, "call") == 0) {
      serve_call(replies);
    } else {
      set_value(kind);
    }
  }
  return 0;
}
