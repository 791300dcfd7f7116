#include "core/search/nearest_search.h"

#include <algorithm>
#include <array>
#include <cfloat>
#include <cstring>
#include <utility>

#include "core/support/interrupt.h"

namespace sfc {
namespace {

// Measuring this many keys costs about as much as bounding two halves of them.
constexpr std::uint32_t kFewKeys = 32;
static_assert(kFewKeys <= kKeyBatch);

// Most searches want a few rows, so at first they take only so many keys on each side of a probe.
constexpr std::uint32_t kFirstKeys = 31;

// A search that probes more often than this is far from its rows, and takes whole pages.
constexpr std::uint32_t kFewProbes = 2;

}  // namespace

void NearestSearch::start(const Metric& metric, const Condition& condition,
                          const KeyLayout& layout) {
    metric_ = &metric;
    condition_ = &condition;
    layout_ = layout;
    extent_ = condition.extent();
    const Key home = std::clamp(metric.home(), layout.main_keys().first, layout.main_keys().last);
    home_ = Prefix(home).ancestor(layout.level.value_or(kLeafLevel));
    awaited_ = layout.is_main_empty ? std::nullopt : std::optional(home_);
    queue_.clear();
    read_.clear();
    lent_ = nullptr;
    spent_.clear();
    batches_.clear();
    free_batches_.clear();
    keys_returned_ = 0;
    probes_ = 0;
    sections_.assign(layout.others.begin(), layout.others.end());
    layout_.others = {};
    for (const Prefix section : sections_) {
        if (condition.judge_range(section) != Verdict::kNo)
            push({metric.bound_within(section), section, nullptr, 0, 0, Kind::kSection, {}});
    }
}

// Bounds are not negative, so they sort as their bits do, and one wide comparison without a branch
// orders two entries. A large origin is at distance zero from many prefixes; taking the deepest of
// those first keeps the queue short.
inline bool NearestSearch::comes_after(const Entry& a, const Entry& b) {
    const auto priority = [](const Entry& entry) {
        std::uint64_t bits = 0;
        std::memcpy(&bits, &entry.bound, sizeof(bits));
        return static_cast<__uint128_t>(bits) << 64 | entry.rank;
    };
    return priority(a) > priority(b);
}

void NearestSearch::push(Entry entry) {
    entry.rank = static_cast<std::uint16_t>(static_cast<int>(entry.kind) << 8 |
                                            (kLeafLevel - entry.prefix.level()));
    if (entry.page != nullptr) ++entry.page->users;
    queue_.push_back(entry);
    std::push_heap(queue_.begin(), queue_.end(),
                   [](const Entry& a, const Entry& b) { return comes_after(a, b); });
}

NearestSearch::Entry NearestSearch::pop() {
    std::pop_heap(queue_.begin(), queue_.end(),
                  [](const Entry& a, const Entry& b) { return comes_after(a, b); });
    const Entry entry = queue_.back();
    queue_.pop_back();
    lent_ = entry.page;
    return entry;
}

void NearestSearch::release(KeyPage* page) {
    if (page != nullptr && --page->users == 0) spent_.push_back(page);
}

KeyPage* NearestSearch::take_spent_page() {
    if (spent_.empty()) return nullptr;
    KeyPage* page = spent_.back();
    spent_.pop_back();
    return page;
}

NearestSearch::Step NearestSearch::next() {
    const auto read_page = [this](PageRequest request) {
        if (probes_ <= kFewProbes * (1 + sections_.size()))
            request.enough = std::min(kFirstKeys + 8 * keys_returned_, kWholePage);
        return Step{Step::Kind::kReadPage, {}, {}, {}, {}, {}, request};
    };
    if (awaited_) return read_page({home_.key(), kAllKeys});

    for (std::size_t step = 0;; ++step) {
        check_interrupt(step);
        release(std::exchange(lent_, nullptr));
        if (queue_.empty()) return {Step::Kind::kDone, {}, {}, {}, {}, {}, {}};
        Entry entry = pop();
        switch (entry.kind) {
            case Kind::kRoughKey:
                push_nearest_of(entry.batch);
                // Only a near tie needs the exact distance.
                if (!queue_.empty() &&
                    !metric_->comes_before(entry.prefix.key(), entry.bound, queue_.front().bound)) {
                    entry.bound = metric_->exact_bound(entry.prefix.key());
                    entry.kind = Kind::kMeasuredKey;
                    push(entry);
                    break;
                }
                [[fallthrough]];
            case Kind::kMeasuredKey:
                keys_returned_ = std::min(keys_returned_ + 1, kWholePage);
                return {Step::Kind::kRows, entry.page,  entry.begin, entry.end,
                        entry.verdict,     entry.bound, {}};
            case Kind::kRestOfKey:
                return {Step::Kind::kReadRest, entry.page, {}, {}, {}, {}, {}};
            case Kind::kKeys: {
                const Key* keys = entry.page->keys;
                const Key own = entry.prefix.key();
                const std::uint32_t low = first_at_least(keys, entry.begin, entry.end, own);
                const std::uint32_t high =
                    layout_.level ? low : first_at_least(keys, low, entry.end, own + 1);
                push_keys(*entry.page, entry.begin, low, entry.verdict);
                push_keys(*entry.page, low, high, entry.verdict);
                push_keys(*entry.page, high, entry.end, entry.verdict);
                break;
            }
            case Kind::kOwnKey:
                if (const KeyRange own = {entry.prefix.key(), entry.prefix.key()};
                    !read_.contains(own)) {
                    return read_page({own.first, own});
                }
                break;
            case Kind::kPrefix:
                if (const std::optional<Key> probe = next_probe(entry)) {
                    ++probes_;
                    return read_page({*probe, read_.gap_around(*probe)});
                }
                break;
            case Kind::kOutside:
                step_outside(entry.prefix);
                break;
            case Kind::kSection: {
                const KeyRange all = entry.prefix.range();
                if (read_.contains(all)) break;
                const Key home =
                    std::clamp(metric_->nearest_leaf(entry.prefix), all.first, all.last);
                if (read_.contains({home, home})) {
                    push_outside_home_page(Prefix(home));
                    break;
                }
                awaited_ = Prefix(home);
                return read_page({home, read_.gap_around(home)});
            }
        }
    }
}

void NearestSearch::add_page(KeyPage& page) {
    page.users = 1;
    if (!read_.overlaps(page.covered)) read_.add(page.covered);
    push_keys(page, 0, page.count, Verdict::kMaybe);
    if (page.unfinished) {
        const Key key = *page.unfinished;
        if (condition_->judge_key(key) != Verdict::kNo) {
            push({metric_->exact_bound(key), Prefix(key), &page, 0, 0, Kind::kRestOfKey, {}});
        }
    }
    release(&page);
    if (awaited_) push_outside_home_page(*std::exchange(awaited_, std::nullopt));
}

void NearestSearch::stop_reading() {
    awaited_.reset();
    const auto unread = std::partition(queue_.begin(), queue_.end(), [](const Entry& entry) {
        return entry.page != nullptr && entry.kind != Kind::kRestOfKey;
    });
    std::for_each(unread, queue_.end(), [this](const Entry& entry) { release(entry.page); });
    queue_.erase(unread, queue_.end());
    std::make_heap(queue_.begin(), queue_.end(), comes_after);
}

// `verdict` is kYes if all these keys are known to match.
void NearestSearch::push_keys(KeyPage& page, std::uint32_t begin, std::uint32_t end,
                              Verdict verdict) {
    const Key* keys = page.keys;
    if (end - begin <= kFewKeys || keys[begin] == keys[end - 1]) {
        push_each_key(page, begin, end, verdict);
        return;
    }
    const Prefix first(keys[begin]);
    const std::optional<Prefix> prefix = common_ancestor(first, Prefix(keys[end - 1]));
    if (!prefix) {
        const std::uint32_t split =
            first_at_least(keys, begin, end, first.ancestor(0).range().last + 1);
        push_keys(page, begin, split, verdict);
        push_keys(page, split, end, verdict);
        return;
    }
    if (verdict != Verdict::kYes) verdict = condition_->judge_range(*prefix);
    if (verdict == Verdict::kNo) return;
    const double bound = prefix->contains(home_) ? 0 : metric_->bound_within(*prefix);
    push({bound, *prefix, &page, static_cast<std::uint16_t>(begin), static_cast<std::uint16_t>(end),
          Kind::kKeys, verdict});
}

// There are few keys, or else they are all equal.
void NearestSearch::push_each_key(KeyPage& page, std::uint32_t begin, std::uint32_t end,
                                  Verdict verdict) {
    if (begin == end) return;
    if (free_batches_.empty()) {
        free_batches_.push_back(batches_.size());
        batches_.emplace_back();
    }
    const std::uint32_t number = free_batches_.back();
    free_batches_.pop_back();
    Batch& batch = batches_[number];
    const Key* keys = page.keys + begin;
    batch.page = &page;
    batch.begin = begin;
    batch.end = end;
    batch.count = keys[0] == keys[end - begin - 1] ? 1 : end - begin;
    metric_->bound_keys(keys, batch.count, batch.bounds.data());
    batch.verdicts.fill(verdict);
    if (verdict != Verdict::kYes) condition_->judge_keys(keys, batch.count, batch.verdicts.data());
    for (std::uint32_t i = 0; i < batch.count; ++i)
        batch.bounds[i] =
            batch.verdicts[i] == Verdict::kNo ? Batch::kGone : std::min(batch.bounds[i], DBL_MAX);
    push_nearest_of(number);
}

// Most keys of a batch are never wanted, so the queue holds just one at a time.
void NearestSearch::push_nearest_of(std::uint32_t number) {
    Batch& batch = batches_[number];
    std::uint32_t nearest = 0;
    double least = Batch::kGone;
    for (std::uint32_t i = 0; i < batch.count; ++i) {
        nearest = batch.bounds[i] < least ? i : nearest;
        least = std::min(least, batch.bounds[i]);
    }
    if (least == Batch::kGone) {
        free_batches_.push_back(number);
        return;
    }
    const Key* keys = batch.page->keys;
    const std::uint32_t begin = batch.begin + nearest;
    std::uint32_t end = batch.count == 1 ? batch.end : begin + 1;
    while (end < batch.end && keys[end] == keys[begin]) ++end;
    std::fill(&batch.bounds[nearest],
              batch.bounds.data() + std::min(end - batch.begin, batch.count), Batch::kGone);
    push({least, Prefix(keys[begin]), batch.page, static_cast<std::uint16_t>(begin),
          static_cast<std::uint16_t>(end), Kind::kRoughKey, batch.verdicts[nearest], number});
}

KeyRange NearestSearch::keys_of(Prefix prefix) const {
    return prefix.level() == layout_.level ? KeyRange{prefix.key(), prefix.key()} : prefix.range();
}

void NearestSearch::push_prefix(Prefix prefix) {
    if (read_.contains(keys_of(prefix)) || condition_->judge_range(prefix) == Verdict::kNo) return;
    push({metric_->bound_within(prefix), prefix, nullptr, 0, 0, Kind::kPrefix, {}});
}

void NearestSearch::push_own_key(Prefix prefix) {
    if (layout_.level || read_.contains({prefix.key(), prefix.key()})) return;
    if (condition_->judge_key(prefix.key()) == Verdict::kNo) return;
    const double bound = prefix.contains(home_) ? 0 : metric_->bound_within(prefix);
    push({bound, prefix, nullptr, 0, 0, Kind::kOwnKey, {}});
}

// None for the main one.
std::optional<Prefix> NearestSearch::section_of(Prefix prefix) const {
    for (const Prefix section : sections_) {
        if (section.contains(prefix)) return section;
    }
    return std::nullopt;
}

// What is left of a section lies outside the largest prefix round its home that has been read.
void NearestSearch::push_outside_home_page(Prefix home) {
    const std::optional<Prefix> section = section_of(home);
    if (section && read_.contains(section->range())) return;
    Prefix prefix = home;
    for (int step = 32; step > 0; step /= 2) {
        if (step > prefix.level()) continue;
        const Prefix larger = prefix.ancestor(prefix.level() - step);
        if (read_.contains(larger.range())) prefix = larger;
    }
    for (int level = 0; !layout_.level && level < prefix.level(); ++level)
        push_own_key(prefix.ancestor(level));
    push({metric_->bound_outside(prefix), prefix, nullptr, 0, 0, Kind::kOutside, {}});
}

void NearestSearch::step_outside(Prefix prefix) {
    if (prefix == section_of(prefix) || (extent_.prefix && prefix.contains(*extent_.prefix)))
        return;
    if (prefix.level() == 0) {
        for (int i = 0; i < layout_.root_count; ++i) {
            if (layout_.root(i) != prefix) push_prefix(layout_.root(i));
        }
        return;
    }
    push_prefix(prefix.sibling());
    const Prefix parent = prefix.parent();
    push({metric_->bound_outside(parent), parent, nullptr, 0, 0, Kind::kOutside, {}});
}

// The key to read for this entry, if any. A prefix that is partly read is split instead.
std::optional<Key> NearestSearch::next_probe(const Entry& entry) {
    const Prefix prefix = entry.prefix;
    const KeyRange range = keys_of(prefix);
    if (read_.contains(range)) return std::nullopt;
    if (range.first == range.last) return range.first;
    if (read_.overlaps(range)) {
        push_prefix(prefix.child(0));
        push_prefix(prefix.child(1));
        push_own_key(prefix);
        return std::nullopt;
    }
    // The search has reached the prefix's nearest point, so the page that it belongs on is needed
    // whatever else is.
    push(entry);
    return std::clamp(metric_->nearest_leaf(prefix), range.first, range.last);
}

}  // namespace sfc
