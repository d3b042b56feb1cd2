function answer(code__)
% Run one case, and print its variable r as a line of JSON, or null if it fails.
try
  evalc(code__);
  printf('%s\n', encoded(r));
catch
  printf('null\n');
end
end

function text = encoded(x)
shape = sprintf('[%s]', sprintf('%d,', size(x))(1:end-1));
if iscell(x)
  items = cellfun(@encoded, x(:)', 'UniformOutput', false);
elseif isstruct(x)
  items = arrayfun(@(s) encoded([fieldnames(s) struct2cell(s)]), x(:)', 'UniformOutput', false);
else
  parts = double(x(:).');
  if iscomplex(parts), parts = [real(parts) imag(parts)]; end
  items = arrayfun(@(v) strrep(sprintf('%.15g', v), 'Inf', 'Infinity'), parts, 'UniformOutput', false);
end
text = sprintf('["%s",%s,[%s]]', class(x), shape, strjoin(items, ','));
end
