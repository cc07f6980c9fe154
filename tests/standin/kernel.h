/* SPDX-License-Identifier: GPL-2.0 */
/*
 * As much of the kernel as the module's packet path needs, for one CPU whose
 * clock and timers the program drives by hand.
 */
#ifndef STANDIN_KERNEL_H
#define STANDIN_KERNEL_H

#include <assert.h>
#include <endian.h>
#include <errno.h>
#include <linux/types.h>
#include <netinet/in.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s32 s32;
typedef __s64 s64;

#define U16_MAX UINT16_MAX
#define U32_MAX UINT32_MAX
#define S64_MIN INT64_MIN
#define SZ_16K	(16 << 10)
#define SZ_64K	(64 << 10)
#define SZ_256K (256 << 10)
#define SZ_4M	(4 << 20)

/* The compiler. */

#define __aligned(n) __attribute__((aligned(n)))
#define __packed     __attribute__((packed))
#define fallthrough  __attribute__((__fallthrough__))
#define noinline
#define __flatten
#define __force
#define __percpu
#define __rcu
#define __acquires(...)
#define __releases(...)
#define ____cacheline_aligned_in_smp

#define likely(x)	     (x)
#define unlikely(x)	     (x)
#define data_race(x)	     (x) /* there is no other CPU */
#define READ_ONCE(x)	     (x)
#define WRITE_ONCE(x, value) ((x) = (value))

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define container_of(p, type, member)                  \
	({                                             \
		char *_p = (char *)(p);                \
		(type *)(_p - offsetof(type, member)); \
	})
#define flex_array_size(p, member, n) ((n) * sizeof(*(p)[0].member))
#define struct_size(p, member, n) \
	(sizeof((p)[0]) + flex_array_size(p, member, n))
#define BUILD_BUG_ON(condition) static_assert(!(condition), #condition)

/* Arithmetic. */

#define min(a, b)                     \
	({                            \
		__auto_type _l = (a); \
		__auto_type _m = (b); \
		_l < _m ? _l : _m;    \
	})
#define max(a, b)                     \
	({                            \
		__auto_type _g = (a); \
		__auto_type _h = (b); \
		_g > _h ? _g : _h;    \
	})
#define min3(a, b, c)                        \
	({                                   \
		__auto_type _ab = min(a, b); \
		min(_ab, c);                 \
	})
#define min_t(type, a, b)	    min((type)(a), (type)(b))
#define max_t(type, a, b)	    max((type)(a), (type)(b))
#define clamp_t(type, x, low, high) min_t(type, max_t(type, x, low), high)

#define abs(x)			llabs(x)
#define div_u64(a, b)		((u64)(a) / (u32)(b))
#define div64_u64(a, b)		((u64)(a) / (u64)(b))
#define roundup_pow_of_two(n)	(2UL << (63 - __builtin_clzl(-1UL + (n))))
#define rounddown_pow_of_two(n) (1UL << (63 - __builtin_clzl(n)))

#define BIT(n)			   (1UL << (n))
#define BIT_ULL			   BIT
#define GENMASK(high, low)	   (~0UL >> (63 - (high)) & ~0UL << (low))
#define GENMASK_ULL		   GENMASK
#define DECLARE_BITMAP(name, bits) unsigned long name[(bits) / 64]

static inline u64 FIELD_PREP(u64 mask, u64 value)
{
	return value << __builtin_ctzll(mask) & mask;
}

static inline u64 FIELD_GET(u64 mask, u64 word)
{
	return (word & mask) >> __builtin_ctzll(mask);
}

static inline u64 u64_replace_bits(u64 word, u64 value, u64 mask)
{
	return (word & ~mask) | FIELD_PREP(mask, value);
}

static inline u64 DIV_ROUND_UP(u64 a, u64 b)
{
	return (a + b - 1) / b;
}

static inline u64 ALIGN(u64 size, u64 unit)
{
	return DIV_ROUND_UP(size, unit) * unit;
}

static inline u32 hash_64(u64 value, unsigned int bits)
{
	return value * 0x9e3779b97f4a7c15 >> (64 - bits);
}

static inline s32 sign_extend32(u32 value, int sign)
{
	return (s32)(value << (31 - sign)) >> (31 - sign);
}

/* Byte order. The programs are built for CPUs that allow unaligned access. */

#define cpu_to_be64		      htobe64
#define be64_to_cpu		      be64toh
#define be16_get_bits(word, mask)     FIELD_GET(mask, ntohs(word))
#define be32_get_bits(word, mask)     FIELD_GET(mask, ntohl(word))
#define be16_encode_bits(value, mask) htons(FIELD_PREP(mask, value))
#define be32_replace_bits(word, value, mask) \
	htonl(u64_replace_bits(ntohl(word), value, mask))

#define get_unaligned(p)      (*(p))
#define get_unaligned_be16(p) ntohs(*(const __be16 *)(p))
#define get_unaligned_be32(p) ntohl(*(const __be32 *)(p))
#define get_unaligned_be64(p) be64toh(*(const __be64 *)(p))

static inline void put_unaligned_be24(u32 value, u8 *p)
{
	p[0] = value >> 16;
	p[1] = value >> 8;
	p[2] = value;
}

/* Memory, which never runs out. */

void *standin_alloc(size_t size); /* zeroed */
void kfree(void *object);

#define GFP_ATOMIC	       0
#define GFP_KERNEL_ACCOUNT     0
#define __GFP_NOWARN	       0
#define kzalloc(size, ...)     standin_alloc(size)
#define kmalloc		       kzalloc
#define kvzalloc	       kzalloc
#define kvcalloc(n, size, ...) standin_alloc((size_t)(n) * (size))
#define kvfree		       kfree

/* No reader is ever interrupted, so none may see an object after this. */
#define kfree_rcu(object, ...) kfree(object)
#define kvfree_rcu	       kfree_rcu

#define ERR_PTR(err)	   ((void *)(long)(err))
#define PTR_ERR(p)	   ((long)(p))
#define IS_ENABLED(...)	   0
#define IS_ERR(p)	   ((unsigned long)(p) >= -4095UL)
#define IS_ERR_OR_NULL(p)  ((unsigned long)(p) + 4095 <= 4095)
#define xa_mk_value(value) ((void *)((unsigned long)(value) << 1 | 1))
#define xa_is_value(entry) (1 & (unsigned long)(entry))
#define xa_to_value(entry) ((unsigned long)(entry) >> 1)

long strscpy(char *to, const char *from, size_t size);

/* Not random, but never the same twice. */
extern u32 standin_random;

#define get_random_u32() (standin_random += 0x9e3779b9)

/* One CPU. As for lockdep, locks that one line initialises are of one class. No
 * two classes may nest both ways, and no lock be held as a frame is sent.
 */

struct spinlock {
	u8 class;
	bool held;
};

extern u32 standin_locked; /* a bit for each class */

void standin_lock_init(struct spinlock *lock, u8 *class);
void spin_lock(struct spinlock *lock);
void spin_unlock(struct spinlock *lock);

#define spinlock_t struct spinlock
#define spin_lock_init(lock)                      \
	({                                        \
		static u8 _class;                 \
		standin_lock_init(lock, &_class); \
	})
#define spin_lock_bh		  spin_lock
#define spin_unlock_bh		  spin_unlock
#define lockdep_assert_held(lock) assert((lock)->held)
#define local_bh_disable()
#define local_bh_enable()
#define ASSERT_RTNL()

#define rcu_read_lock()
#define rcu_read_unlock()
#define rcu_dereference(p)	     (p)
#define rcu_access_pointer(p)	     (p)
#define rcu_assign_pointer(p, value) ((p) = (value))
#define rcu_replace_pointer(p, value, ...) \
	({                                 \
		__auto_type _at = &(p);    \
		__auto_type _old = *_at;   \
		*_at = (value);            \
		_old;                      \
	})
#define rcu_dereference_rtnl(p) (p)

#define atomic_t	       int
#define atomic64_t	       s64
#define atomic_long_t	       long
#define atomic64_read(p)       (*(p))
#define atomic64_set(p, value) (*(p) = (value))

#define smp_processor_id()  0
#define per_cpu(var, ...)   (var)
#define this_cpu_ptr(p)	    (p)
#define per_cpu_ptr(p, ...) (p)
#define for_each_possible_cpu(cpu) \
	for (int *_c = memset(&(cpu), 0, sizeof(int)); !*_c; ++*_c)

#define u64_stats_t	    u64
#define u64_stats_read(p)   (*(p))
#define u64_stats_add(p, n) (*(p) += (n))
#define u64_stats_set(p, n) (*(p) = (n))
#define u64_stats_inc(p)    (++*(p))
#define u64_stats_update_begin(...)
#define u64_stats_update_end(...)
#define u64_stats_fetch_begin(...)	   0
#define u64_stats_fetch_retry(sync, start) ((void)(sync), (start))

/* Time. */

#define ktime_t	      s64
#define KTIME_MAX     INT64_MAX
#define HZ	      1000
#define NSEC_PER_USEC 1000L
#define NSEC_PER_MSEC 1000000L
#define NSEC_PER_SEC  1000000000L

extern ktime_t standin_now;

#define get_jiffies_64()       (standin_now / NSEC_PER_MSEC)
#define ktime_get()	       standin_now
#define ktime_add_us(time, us) ((time) + NSEC_PER_USEC * (us))
#define ktime_to_us(time)      ((time) / NSEC_PER_USEC)

enum hrtimer_restart {
	HRTIMER_NORESTART
};

enum hrtimer_mode {
	HRTIMER_MODE_ABS_SOFT,
	HRTIMER_MODE_REL_SOFT
};

struct hrtimer {
	enum hrtimer_restart (*function)(struct hrtimer *timer);
	ktime_t expires;
	bool queued;
};

#define SPIDER_HAVE_HRTIMER_SETUP
#define hrtimer_setup(timer, callback, ...) ((timer)->function = (callback))
#define hrtimer_is_queued(timer)	    ((timer)->queued)
#define hrtimer_get_expires(timer)	    ((timer)->expires)
#define hrtimer_cancel(timer)		    ((timer)->queued = false)

void hrtimer_start(struct hrtimer *timer, ktime_t when, enum hrtimer_mode mode);
void standin_fire(struct hrtimer *timer);

/* Work runs when the program says so. No rate is limited. */

struct work_struct;

typedef void (*work_func_t)(struct work_struct *work);

struct work_struct {
	work_func_t function;
	bool pending;
};

#define INIT_WORK(work, callback) \
	(*(work) = (struct work_struct){ (callback), false })
#define system_highpri_wq	NULL
#define queue_work(queue, work) ((void)(queue), schedule_work(work))
#define cancel_work_sync(work)	((work)->pending = false)

void schedule_work(struct work_struct *work);
void flush_work(struct work_struct *work);

/* For a program that would rather be told than look. */
extern void (*standin_timer_started)(struct hrtimer *timer);
extern void (*standin_work_queued)(struct work_struct *work);

#define ratelimit_state_init(...)
#define ratelimit_set_flags(...)
#define __ratelimit(...) true

/* A tracepoint is an empty function. */

#define TRACE_DEFINE_ENUM(...) struct hrtimer
#define TP_PROTO(...)	       __VA_ARGS__
#define TRACE_EVENT(name, proto, ...)          \
	static inline void trace_##name(proto) \
	{                                      \
	}                                      \
	struct hrtimer

/* Parts of the module's structures that these programs leave alone. */

#define STANDIN_UNUSED(name) \
	struct name {        \
	}

#define DECLARE_HASHTABLE(name, ...) struct hlist_node name

STANDIN_UNUSED(delayed_work);
STANDIN_UNUSED(dst_cache);
STANDIN_UNUSED(gro_cells);
STANDIN_UNUSED(hlist_node);
STANDIN_UNUSED(netlink_ext_ack);
STANDIN_UNUSED(ratelimit_state);
STANDIN_UNUSED(rcu_head);
STANDIN_UNUSED(rhash_head);
STANDIN_UNUSED(rhashtable);
STANDIN_UNUSED(u64_stats_sync);

#endif /* STANDIN_KERNEL_H */
