function text = toText(value)
  % One value as text, a number with all its digits.
  if ~ischar(value) && ~isscalar(value)
    error('rayleigh:bad_arguments', 'One value is needed here, not %d.', numel(value));
  elseif islogical(value)
    text = mat2str(value);
  elseif isnumeric(value)
    text = sprintf('%.15g', value);
    if str2double(text) ~= value, text = sprintf('%.17g', value); end
  else
    text = char(value);
  end
end
