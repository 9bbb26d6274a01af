@param String older
@param String newest
@if(!older.isEmpty() || !newest.isEmpty())
  <nav class="tabs" id="pages" aria-label="Pages">
    @if(!newest.isEmpty())<a id="newest" href="${newest}">Newest</a>@endif
    @if(!older.isEmpty())<a id="older" rel="next" href="${older}">Older</a>@endif
  </nav>
@endif
