function text = queryString(pairs)
  % Names and values as '?name=value&...'. An empty value counts as not given.
  options = rayleigh.internal.shiftIndices(rayleigh.internal.named(pairs), -1, '');
  text = '';
  for name = fieldnames(options)'
    if isempty(options.(name{1})), continue; end
    bytes = unicode2native(rayleigh.internal.toText(options.(name{1})), 'UTF-8');
    text = [text '&' name{1} '=' sprintf('%%%02X', bytes)]; %#ok<AGROW>
  end
  if ~isempty(text), text(1) = '?'; end
end
