@param String label
@param String summary
@param String address
<details class="branch">
  <summary><span class="mono">${label}</span> <span class="quiet">${summary}</span></summary>
  <div data-load><a href="${address}">Open</a></div>
</details>
