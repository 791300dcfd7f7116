// Both searches, driven over a sorted vector that is cut into pages.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <vector>

#include "core/search/nearest_search.h"
#include "core/search/range_search.h"

namespace sfc {

class PagedKeys {
  public:
    PagedKeys(std::vector<Key> keys, std::size_t page_size)
        : keys_(std::move(keys)), page_size_(page_size) {
        std::sort(keys_.begin(), keys_.end());
    }

    const std::vector<Key>& keys() const { return keys_; }
    std::size_t row(const KeyPage& page, std::size_t i) const {
        return page.keys + i - keys_.data();
    }

    KeyPage read(const PageRequest& request) {
        const std::size_t first = find(request.probe) / page_size_ * page_size_;
        const std::size_t end = std::min(first + page_size_, keys_.size());
        KeyRange own = {first == 0 ? kAllKeys.first : keys_[first - 1] + 1,
                        first + page_size_ > keys_.size() ? kAllKeys.last : keys_[end - 1]};
        const Key span = own.last - own.first;
        const std::size_t middle = find(request.probe);
        if (middle > first + request.enough) own.first = keys_[middle - request.enough];
        if (middle + request.enough < end) own.last = keys_[middle + request.enough];
        KeyPage page = slice(
            {std::max(own.first, request.wanted.first), std::min(own.last, request.wanted.last)},
            first, end);
        page.span = span;
        return page;
    }

    KeyPage read_rest(const KeyPage& page) {
        const std::size_t first = row(page, page.count);
        const Key key = page.unfinished.value_or(0);
        return slice({key, key}, first, std::min(first + page_size_, keys_.size()));
    }

    std::size_t reads = 0;

  private:
    std::size_t find(Key key) const {
        return std::lower_bound(keys_.begin(), keys_.end(), key) - keys_.begin();
    }

    KeyPage slice(KeyRange covered, std::size_t first, std::size_t end) {
        ++reads;
        KeyPage page;
        first = std::max(first, find(covered.first));
        page.keys = keys_.data() + first;
        page.count = std::min(end, find(covered.last + 1)) - first;
        page.covered = covered;
        if (find(covered.last + 1) > end) page.unfinished = keys_[end];
        return page;
    }

    std::vector<Key> keys_;
    std::size_t page_size_;
};

inline std::vector<std::size_t> search_range(PagedKeys& index, const Condition& condition,
                                             const KeyLayout& layout) {
    std::vector<std::size_t> rows;
    RangeSearch search;
    search.start(condition, layout);
    while (const std::optional<PageRequest> request = search.next_request()) {
        KeyPage page = index.read(*request);
        for (const RangeSearch::Run& run : search.match(page)) {
            for (std::size_t i = run.begin; i < run.end; ++i) rows.push_back(index.row(page, i));
        }
        while (page.unfinished && condition.judge_key(*page.unfinished) != Verdict::kNo) {
            page = index.read_rest(page);
            for (std::size_t i = 0; i < page.count; ++i) rows.push_back(index.row(page, i));
        }
    }
    return rows;
}

inline std::vector<std::size_t> search_nearest(PagedKeys& index, const Metric& metric,
                                               const Condition& condition, const KeyLayout& layout,
                                               std::size_t limit,
                                               std::vector<double>* bounds = nullptr) {
    using Kind = NearestSearch::Step::Kind;
    std::vector<std::size_t> rows;
    std::deque<KeyPage> pages;
    std::size_t spent = 0;
    if (bounds != nullptr) bounds->clear();
    NearestSearch search;
    search.start(metric, condition, layout);
    while (rows.size() < limit) {
        const NearestSearch::Step step = search.next();
        while (KeyPage* page = search.take_spent_page()) {
            *page = {};
            ++spent;
        }
        if (step.kind == Kind::kDone) {
            EXPECT_EQ(spent, pages.size());
            break;
        }
        if (step.kind == Kind::kReadPage)
            search.add_page(pages.emplace_back(index.read(step.request)));
        if (step.kind == Kind::kReadRest)
            search.add_page(pages.emplace_back(index.read_rest(*step.page)));
        for (std::size_t i = step.begin; i < step.end; ++i)
            rows.push_back(index.row(*step.page, i));
        if (bounds != nullptr) bounds->resize(rows.size(), step.bound);
    }
    return rows;
}

}  // namespace sfc
