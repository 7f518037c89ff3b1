@import dev.mantle.http.console.view.PageContext
@import java.util.List
@param PageContext visit
@param String label
@param String name
@param List<?> options
@param String any
!{List<String> texts = options.stream().map(String::valueOf).toList();}
<label>${label}
  <select name="${name}">
    <option value="">${any}</option>
    @for(String option : texts)<option selected="${option.equals(visit.query(name))}">${option}</option>@endfor
    @if(!visit.query(name).isEmpty() && !texts.contains(visit.query(name)))<option selected>${visit.query(name)}</option>@endif
  </select>
</label>
